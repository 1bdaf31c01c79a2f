using System.Diagnostics;
using System.Numerics;
using Rtls.Fdtd;
using Rtls.Rf;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>
/// Both solvers on ever finer grids. The reference is our finest; that openEMS closes in on it too shows that it is no
/// private truth. Wall times run from the board to its S-parameters, a fresh process's compilation included.
/// </summary>
internal static class ConvergenceBenchmark
{
    public static void Run()
    {
        var fine = Monopole.Options(Fidelity.Fine);
        List<Row> rows =
        [
            Ours("fine", fine),
            Ours("normal", Monopole.Options(Fidelity.Normal)),
            Ours("coarse", Monopole.Options(Fidelity.Coarse)),
            Ours("finer", Monopole.Options(Fidelity.Finer)),
        ];
        var reference = Ours("fine / 3", fine.Refined(3));
        Console.WriteLine("| Solver and mesh | Cells | Wall time (s) | Largest error of S11 | RMS error | Worst S11 (dB) |");
        rows.Append(reference).ToList().ForEach(row => Print(row, reference));
        foreach (double cellMm in new[] { 0.35, 0.25, 0.177 })
        {
            var run = OpenEmsRun.Of(Monopole.Board, Monopole.Band, Monopole.Points, cellMm);
            Print(new Row($"openEMS, {cellMm} mm", run.Cells, run.Wall, run.Traces[0]), reference);
        }
    }

    private static Row Ours(string mesh, SolverOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        var solution = Solver.Solve(Monopole.Board, options);
        return new Row($"rtls, {mesh}", solution.Cells, Stopwatch.GetElapsedTime(start), solution.Network.Trace(0, 0));
    }

    private static void Print(Row row, Row reference)
    {
        double[] errors = [.. row.S11.Zip(reference.S11, (a, b) => (a - b).Magnitude)];
        Console.WriteLine($"| {row.Name} | {row.Cells:N0} | {row.Wall.TotalSeconds:F1} | {errors.Max():F3} | "
            + $"{Math.Sqrt(errors.Average(e => e * e)):F3} | {Physics.AmplitudeDb(row.S11.Max(s => s.Magnitude)):F2} |");
    }

    private sealed record Row(string Name, double Cells, TimeSpan Wall, Complex[] S11);
}
