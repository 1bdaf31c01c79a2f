using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Fdtd;
using Rtls.Fdtd.Kernel;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>
/// What two cores can do at best: read and write back each stored float once, in a loop with no other work. A step has to
/// do that much in whichever cache holds its data, so each rate bounds the cell updates a second from that cache.
/// </summary>
internal static unsafe class MachineLimits
{
    private const long BytesPerTrial = 8_000_000_000;

    public static void Print(Model model, double cellsPerS)
    {
        using var fields = new Fields(new Coefficients(model.Medium, model.Timing.CentrePerMm), model.Timing.LowestPerMm);
        long gridBytes = fields.PlaneBytes * fields.Planes;
        double bytesPerCell = (double)gridBytes / model.Grid.Cells;
        Console.WriteLine(
            $"The grid holds {bytesPerCell:F0} bytes a cell, and the kernel passes {cellsPerS * bytesPerCell / 1e9:F0} GB/s.");
        (string, long)[] sizes =
            [("two planes", 2 * fields.PlaneBytes), ("half the grid", gridBytes / 2), ("400 MB", 400_000_000)];
        foreach (var (name, bytes) in sizes)
        {
            double bytesPerS = Enumerable.Range(0, 5).Select(_ => BothCores(bytes)).Order().ElementAt(2);
            Console.WriteLine($"A bare loop over {name} a core: {bytesPerS / 1e9:F0} GB/s. "
                + $"The kernel runs at {cellsPerS * bytesPerCell / bytesPerS:P0} of it.");
        }
    }

    private static double BothCores(long bytes) =>
        Task.WhenAll(Enumerable.Range(0, 2)
            .Select(_ => Task.Factory.StartNew(() => Stream(bytes), TaskCreationOptions.LongRunning))).Result.Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Stream(long bytes)
    {
        using var buffer = new NativeBuffer(bytes / sizeof(float));
        long passes = BytesPerTrial / bytes, start = Stopwatch.GetTimestamp();
        var first = (Vector<float>*)buffer.Start;
        for (long pass = 0; pass < passes; pass++)
        {
            for (Vector<float>* value = first, end = first + (bytes / sizeof(Vector<float>)) - 1; value < end; value += 2)
            {
                value[0] += Vector<float>.One;
                value[1] += Vector<float>.One;
            }
        }

        return passes * bytes / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
