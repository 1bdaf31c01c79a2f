using Rtls.Files.Toml;

namespace Rtls.Rf;

internal sealed record FrequencyBand(double LowHz, double HighHz)
{
    // More would fill a headline, or a chart with labels.
    private const int MostShown = 6;

    /// <summary>Whether it is one frequency.</summary>
    public bool IsSingle => LowHz == HighHz;

    public static FrequencyBand Around(IReadOnlyList<double> frequenciesHz) => new(frequenciesHz.Min(), frequenciesHz.Max());

    public static FrequencyBand Read(TomlValue value) =>
        value.AsArray(2).Select(end => end.Parse(Frequency.Parse)).ToArray() is [var lowHz, var highHz] && lowHz <= highHz
            ? new FrequencyBand(lowHz, highHz)
            : throw value.Error("The band ends below its start.", "Put the lower frequency first.");

    /// <summary>To end a phrase, as in "from 2 GHz to 3 GHz and at 5 GHz".</summary>
    public static string Describe(IReadOnlyList<FrequencyBand> bands)
    {
        var (singles, shown) = (bands.Count(band => band.IsSingle), ForShow(bands));
        return string.Join(" and ", shown.Select((band, n) =>
            singles > MostShown && n == shown.Count - 1 ? $"at {singles} frequencies from {band}"
            : band.IsSingle ? $"at {Frequency.Format(band.LowHz)}"
            : $"from {band}"));
    }

    /// <summary>The same bands, unless many are single frequencies. One band round those then comes last.</summary>
    public static IReadOnlyList<FrequencyBand> ForShow(IReadOnlyList<FrequencyBand> bands) =>
        bands.Where(band => band.IsSingle).Select(band => band.LowHz).ToArray() is { Length: > MostShown } singlesHz
            ? [.. bands.Where(band => !band.IsSingle), Around(singlesHz)]
            : bands;

    public bool Contains(double frequencyHz) => frequencyHz >= LowHz && frequencyHz <= HighHz;

    /// <summary>Evenly spaced frequencies, both ends included.</summary>
    public double[] Sweep(int points) =>
        [.. Enumerable.Range(0, points).Select(n => n == points - 1 ? HighHz : LowHz + ((HighHz - LowHz) * n / (points - 1)))];

    /// <summary>The fewest evenly spaced frequencies that lie no further apart than a share of the highest.</summary>
    public double[] SweepEvery(double share) => Sweep(1 + (int)Math.Ceiling((HighHz - LowHz) / (share * HighHz)));

    public override string ToString() => $"{Frequency.Format(LowHz)} to {Frequency.Format(HighHz)}";
}
