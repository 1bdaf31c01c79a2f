using System.Numerics;
using Rtls.Files;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Fitting;

/// <summary>The part of a measured S11 that a fit uses, at 50 ohms.</summary>
internal sealed record Measurement(double[] Hz, Complex[] S11, IReadOnlyList<string> Warnings)
{
    private const int LeastPoints = 20;
    private const int MostPoints = 801;

    /// <param name="goals">Sets the default range: far from its band, an antenna says little and costs a finer mesh.</param>
    public static Measurement Read(string path, double? fromHz, double? toHz, FrequencyBand? goals)
    {
        var file = TouchstoneReader.Read(path);
        var network = file.Network.Renormalized(Feed.Ohms);
        var range = new FrequencyBand(fromHz ?? 0.5 * goals?.LowHz ?? 1, toHz ?? 1.25 * goals?.HighHz ?? double.MaxValue);
        var points = network.FrequenciesHz.Zip(network.Trace(0, 0)).Where(point => range.Contains(point.First))
            .DistinctBy(point => point.First).OrderBy(point => point.First).ToArray();
        if (points.Length < LeastPoints)
        {
            throw new InputException(
                $"Only {points.Length} of its {network.S.Count} frequencies can be used, and a fit needs {LeastPoints}.",
                "Measure more points across the antenna's band, or widen --from and --to.",
                path);
        }

        points = [.. points.Chunk(((points.Length - 1) / MostPoints) + 1).Select(neighbours => neighbours[0])];
        return new Measurement(
            [.. points.Select(point => point.First)], [.. points.Select(point => point.Second)], file.Warnings);
    }
}
