using System.Diagnostics;
using System.Globalization;
using Rtls.Fdtd;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>Each size runs in a process of its own, so that its peak memory is its own.</summary>
internal static class ScalingBenchmark
{
    private const double UsualCells = 250_000;

    public static void Run(string[] arguments)
    {
        if (arguments is [var cells])
        {
            Measure(Monopole.WithCells(double.Parse(cells, CultureInfo.InvariantCulture)));
            return;
        }

        Console.WriteLine("| Cells | Time for a cell and step (ns) | Memory over the idle process (MB) | Bytes a cell |");
        foreach (int factor in new[] { 1, 3, 10 })
        {
            Console.Write(Child.Run(Environment.ProcessPath!, "scaling", $"{factor * UsualCells}"));
        }
    }

    private static void Measure(SolverOptions options)
    {
        static long PeakBytes()
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64;
        }

        Solver.Solve(Monopole.Board, Monopole.Options(Fidelity.Coarse));
        long idleBytes = PeakBytes();
        var first = Solver.Solve(Monopole.Board, options);
        double bytes = PeakBytes() - idleBytes;
        double cellsPerS = new[] { first, Solver.Solve(Monopole.Board, options), Solver.Solve(Monopole.Board, options) }
            .Select(Monopole.CellsPerS).Order().ElementAt(1);
        Console.WriteLine($"| {first.Cells:N0} | {1e9 / cellsPerS:F2} | {bytes / 1e6:F0} | {bytes / first.Cells:F0} |");
    }
}
