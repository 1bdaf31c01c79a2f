using System.Numerics;
using Rtls.Rf;
using Rtls.Rf.Goals;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Goals;

/// <summary>A direction in the angles of <see cref="Sphere"/>.</summary>
internal readonly record struct Bearing(int PolarDeg, int AzimuthDeg)
{
    public const int StepDeg = 5;

    public static IReadOnlyList<Bearing> Broadside { get; } = [new(90, 0)];

    public static IReadOnlyList<Bearing> Horizon { get; } = [.. Enumerable.Range(0, 24).Select(n => new Bearing(90, 15 * n))];

    public int On(Sphere sphere) => sphere.Nearest(double.DegreesToRadians(PolarDeg), double.DegreesToRadians(AzimuthDeg));
}

/// <summary>A figure of the far field in some directions, over some bands.</summary>
internal abstract record RadiationMeasure(string Name, string Unit, GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings)
    : GoalMeasure(Name, Unit)
{
    // Patterns change slowly with frequency.
    private const double Spacing = 0.05;

    public override IReadOnlyList<FrequencyBand> Bands => Frequencies.Bands;

    public override IEnumerable<double> FarFieldHz => Frequencies.SamplesHz(band => band.SweepEvery(Spacing));

    public override IEnumerable<double> FigureFarFieldHz => Samplings.SelectMany(measure => measure.FarFieldHz);

    protected string Over => FrequencyBand.Describe(Bands);

    protected string Where => Bearings == Bearing.Horizon ? "round the horizon"
        : Bearings == Bearing.Broadside ? "broadside"
        : $"in {Bearings.Count} given direction{(Bearings.Count == 1 ? "" : "s")}";

    protected int Pairs => Bearings.Count * (Bearings.Count - 1);

    // A goal's few points must not hide from its figure what the usual ones would show.
    private RadiationMeasure[] Samplings =>
        Frequencies.Points is null ? [this] : [this, this with { Frequencies = Frequencies with { Points = null } }];

    public sealed override double Figure(Outcome outcome)
    {
        var figures = Samplings.Select(measure => measure.SampledFigure(outcome));
        return LargerIsBetter ? figures.Min() : figures.Max();
    }

    /// <summary>The figure at <see cref="FarFieldHz"/> alone.</summary>
    protected virtual double SampledFigure(Outcome outcome) => base.Figure(outcome);

    /// <summary>The largest of all differences is the span, and each of them is smooth.</summary>
    protected static IEnumerable<double> Differences(double[] values) =>
        from a in values.Index() from b in values.Index() where a.Index != b.Index select a.Item - b.Item;

    /// <summary>For each frequency, the field in each direction.</summary>
    protected IEnumerable<Polarized[]> Fields(Outcome outcome) =>
        FarFieldHz.Select(outcome.FarField!.At)
            .Select(pattern => Bearings.Select(b => pattern.Field[b.On(pattern.Sphere)]).ToArray());
}

internal sealed record LeastGain(GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings)
    : RadiationMeasure(Key, "dBi", Frequencies, Bearings)
{
    public const string Key = "least_gain_dbi";

    public override string Description => $"least realized gain {Where} {Over}";

    public override bool LargerIsBetter => true;

    public override int TermCount => FarFieldHz.Count() * Bearings.Count;

    public override IEnumerable<double> Terms(Outcome outcome) =>
        Fields(outcome).SelectMany(fields => fields).Select(field => -Physics.PowerDb(field.Power));
}

internal sealed record GainRipple(GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings)
    : RadiationMeasure(Key, "dB", Frequencies, Bearings)
{
    public const string Key = "gain_ripple_db";

    public override string Description => $"gain ripple {Where} {Over}";

    public override int TermCount => FarFieldHz.Count() * Pairs;

    public override IEnumerable<double> Terms(Outcome outcome) =>
        Fields(outcome).SelectMany(fields => Differences([.. fields.Select(field => Physics.PowerDb(field.Power))]));
}

/// <summary>
/// The terms are the unwanted circular polarization over the wanted. Unlike the axial ratio itself, that stays finite
/// for a linear polarization and smooth at a circular one.
/// </summary>
internal sealed record AxialRatio(GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings, bool RightHanded)
    : RadiationMeasure(Key, "dB", Frequencies, Bearings)
{
    public const string Key = "axial_ratio_db";

    // A polarization that is linear, or turns the wrong way, reads as 60 dB.
    private const double MostRatio = 0.998;

    public override string Description => $"{(RightHanded ? "right" : "left")}-hand axial ratio {Where} {Over}";

    public override bool IsMagnitude => true;

    public override int TermCount => 2 * FarFieldHz.Count() * Bearings.Count;

    public override IEnumerable<double> Terms(Outcome outcome) => Ratios(outcome).SelectMany(r => new[] { r.Real, r.Imaginary });

    public override double TermFor(double figure) => Math.Tanh(figure * Math.Log(10) / 40);

    protected override double SampledFigure(Outcome outcome)
    {
        double ratio = Math.Min(MostRatio, Ratios(outcome).Max(r => r.Magnitude));
        return Physics.AmplitudeDb((1 + ratio) / (1 - ratio));
    }

    // A right-hand wave's azimuthal part lags its polar part by a quarter turn.
    private IEnumerable<Complex> Ratios(Outcome outcome) =>
        from fields in Fields(outcome)
        from field in fields
        let turned = new Complex(0, RightHanded ? 1 : -1) * field.Azimuthal
        select (field.Polar - turned) / (field.Polar + turned);
}

/// <summary>A figure of the leading edge's delay in some directions, on each of some channels.</summary>
internal abstract record DelayMeasure(string Name, GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings)
    : RadiationMeasure(Name, "ps", Frequencies, Bearings)
{
    public override IEnumerable<double> FarFieldHz => Channels.SelectMany(channel => channel.FrequenciesHz);

    public IReadOnlyList<UwbChannel> Channels => Frequencies.Channels;

    protected string OnChannels => $"on channel {string.Join(" and ", Channels.Select(c => c.Number))}";

    protected IEnumerable<double[]> DelaysPs(Outcome outcome) => Channels
        .Select(channel => new ChannelResponse(outcome.FarField!, channel))
        .Select(response => Bearings.Select(b => response.Towards(b.On(response.Sphere)).DelayPs).ToArray());
}

internal sealed record DelaySpread(GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings)
    : DelayMeasure(Key, Frequencies, Bearings)
{
    public const string Key = "delay_spread_ps";

    public override string Description => $"delay spread {Where} {OnChannels}";

    public override int TermCount => Channels.Count * Pairs;

    public override IEnumerable<double> Terms(Outcome outcome) => DelaysPs(outcome).SelectMany(Differences);
}

/// <summary>About the weighted mean, since a delay that all directions share moves no fix.</summary>
internal sealed record DelayRms(GoalFrequencies Frequencies, IReadOnlyList<Bearing> Bearings, double[] Weights)
    : DelayMeasure(Key, Frequencies, Bearings)
{
    public const string Key = "delay_rms_ps";

    public override string Description => $"r.m.s. delay {Where} {OnChannels}";

    public override int TermCount => Channels.Count;

    public static DelayRms Of(GoalFrequencies frequencies, (IReadOnlyList<Bearing> Bearings, double[] Weights) directions) =>
        new(frequencies, directions.Bearings, directions.Weights);

    public override IEnumerable<double> Terms(Outcome outcome) =>
        from delaysPs in DelaysPs(outcome)
        let meanPs = Mean(delaysPs)
        select Math.Sqrt(Mean(delaysPs.Select(delayPs => (delayPs - meanPs) * (delayPs - meanPs))));

    private double Mean(IEnumerable<double> values) =>
        values.Zip(Weights, (value, weight) => value * weight).Sum() / Weights.Sum();
}
