using MathNet.Numerics.Statistics;
using Rtls.Fdtd;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>Cell updates a second on a grid as large as openEMS's at 0.25 mm. They take turns, to meet the same noise.</summary>
internal static class SpeedBenchmark
{
    private const int Rounds = 5;

    public static void Run()
    {
        List<double> ours = [], theirs = [];
        SolverOptions? options = null;
        for (int round = 0; round < Rounds; round++)
        {
            var peer = OpenEmsRun.Of(Monopole.Board, Monopole.Band, 2, 0.25, "--steps", "1500");
            var solution = Solver.Solve(Monopole.Board, options ??= Monopole.WithCells(peer.Cells));
            ours.Add(solution.CellsPerS());
            theirs.Add(peer.CellsPerS);
            Console.WriteLine($"openEMS {theirs[^1] / 1e6,5:F0} M/s on {peer.Cells:N0} cells; "
                + $"rtls {ours[^1] / 1e6,5:F0} M/s on {solution.Cells:N0}");
        }

        Console.WriteLine($"Medians: {theirs.Median() / 1e6:F0} and {ours.Median() / 1e6:F0} M/s. "
            + $"Ratio {ours.Zip(theirs, (a, b) => a / b).Median():F1}.");
        MachineLimits.Print(Model.Of(Monopole.Board, options!), ours.Median());
    }
}
