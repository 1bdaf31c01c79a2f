using Rtls.Files;
using Rtls.Rf.Networks;

namespace Rtls.Rf.Radiation;

internal sealed record RadiationSummary(IReadOnlyList<Pattern> Patterns, IReadOnlyList<ChannelResponse> Channels)
{
    public IEnumerable<string> Doubts => Patterns.Select(pattern => pattern.Doubt.Value).OfType<string>();
}

/// <summary>Which patterns and which channels' pulse responses are wanted of a run.</summary>
internal sealed record RadiationRequest(IReadOnlyList<double> PatternsHz, IReadOnlyList<UwbChannel> Channels)
{
    /// <summary>Channels 5 and 9, as far as the sweep holds them. Their centres are the default patterns.</summary>
    public static RadiationRequest Within(FrequencyBand sweep, IReadOnlyList<double> patternsHz)
    {
        if (patternsHz.Where(hz => !sweep.Contains(hz)).ToArray() is [var outsideHz, ..])
        {
            throw new InputException(
                $"{Frequency.Format(outsideHz)} lies outside the sweep, {sweep}.", "Widen the sweep to hold it.");
        }

        UwbChannel[] channels =
            [.. UwbChannel.All.Where(c => c.Number >= 5 && sweep.Contains(c.Band.LowHz) && sweep.Contains(c.Band.HighHz))];
        return new RadiationRequest(
            patternsHz.Count > 0 ? [.. patternsHz.Distinct()] : [.. channels.Select(c => c.CentreHz)], channels);
    }

    /// <summary>With no pattern asked for, gives the one at the best match.</summary>
    public RadiationSummary Evaluate(Network network, Func<IReadOnlyList<double>, FarField> farFieldAt)
    {
        var patternsHz = PatternsHz.Count > 0
            ? PatternsHz
            : [network.FrequenciesHz.Zip(network.TraceDb(0, 0)).MinBy(p => p.Second).First];
        var field = farFieldAt([.. patternsHz.Union(Channels.SelectMany(channel => channel.FrequenciesHz))]);
        return new RadiationSummary(
            [.. patternsHz.Select(field.At)], [.. Channels.Select(channel => new ChannelResponse(field, channel))]);
    }
}
