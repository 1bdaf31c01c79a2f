using Rtls.Files.Toml;

namespace Rtls.Rf;

internal sealed record FrequencyBand(double LowHz, double HighHz)
{
    public static FrequencyBand Around(IReadOnlyList<double> frequenciesHz) => new(frequenciesHz.Min(), frequenciesHz.Max());

    public static FrequencyBand Read(TomlValue value) =>
        value.AsArray(2).Select(end => end.Parse(Frequency.Parse)).ToArray() is [var lowHz, var highHz] && lowHz <= highHz
            ? new FrequencyBand(lowHz, highHz)
            : throw value.Error("The band ends below its start.", "Put the lower frequency first.");

    public bool Contains(double frequencyHz) => frequencyHz >= LowHz && frequencyHz <= HighHz;

    /// <summary>Evenly spaced frequencies, both ends included.</summary>
    public double[] Sweep(int points) =>
        [.. Enumerable.Range(0, points).Select(n => n == points - 1 ? HighHz : LowHz + ((HighHz - LowHz) * n / (points - 1)))];

    /// <summary>The fewest evenly spaced frequencies that lie no further apart than a share of the highest.</summary>
    public double[] SweepEvery(double share) => Sweep(1 + (int)Math.Ceiling((HighHz - LowHz) / (share * HighHz)));

    public override string ToString() => $"{Frequency.Format(LowHz)} to {Frequency.Format(HighHz)}";
}
