using System.Numerics;
using Rtls.Files;
using Rtls.Rf;

namespace Rtls.Antennas.Fitting;

/// <summary>The part of a measurement that a fit uses, at 50 ohms.</summary>
/// <param name="Hz">Rising.</param>
internal sealed record Measurement(double[] Hz, IReadOnlyList<MeasuredTrace> Traces, IReadOnlyList<string> Warnings)
{
    private const int LeastPoints = 20;
    private const int MostPoints = 801;

    /// <summary>The board's first so many ports take in all the traces.</summary>
    public int Ports { get; } = 1 + Traces.Max(trace => Math.Max(trace.Parameter.To, trace.Parameter.From));

    /// <summary>As in "S11, S21, S22".</summary>
    public string Names => string.Join(", ", Traces.Select(trace => trace.Name));

    /// <param name="goals">Sets the default range: far from its band, an antenna says little and costs a finer mesh.</param>
    public static Measurement Read(string path, int boardPorts, double? fromHz, double? toHz, FrequencyBand? goals)
    {
        var all = MeasurementFile.Read(path, boardPorts);
        var range = new FrequencyBand(fromHz ?? 0.5 * goals?.LowHz ?? 1, toHz ?? 1.25 * goals?.HighHz ?? double.MaxValue);
        int[] rows = [.. Enumerable.Range(0, all.Hz.Length).Where(row => all.Hz[row] > 0 && range.Contains(all.Hz[row]))
            .DistinctBy(row => all.Hz[row]).OrderBy(row => all.Hz[row])];
        return rows.Length >= LeastPoints
            ? all.At(rows).Thinned(MostPoints)
            : throw new InputException(
                $"Only {rows.Length} of its {all.Hz.Length} frequencies can be used, and a fit needs {LeastPoints}.",
                "Measure more points across the antenna's band, or widen --from and --to.",
                path);
    }

    public Measurement Thinned(int mostPoints) =>
        At([.. Enumerable.Range(0, Hz.Length).Chunk(((Hz.Length - 1) / mostPoints) + 1).Select(neighbours => neighbours[0])]);

    /// <summary>Over all traces.</summary>
    public double RmsMisfit(Complex[][] model) =>
        Math.Sqrt(Traces.Zip(model, (trace, seen) => Math.Pow(trace.RmsMisfit(seen), 2)).Average());

    private Measurement At(int[] rows) => new(
        [.. rows.Select(row => Hz[row])],
        [.. Traces.Select(trace => trace with { Values = [.. rows.Select(row => trace.Values[row])] })],
        Warnings);
}
