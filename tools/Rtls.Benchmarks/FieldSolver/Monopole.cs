using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>The benchmarks' subject: the spline monopole, at the optimum that its paper prints.</summary>
internal static class Monopole
{
    public const int Points = 151;

    public static FrequencyBand Band { get; } = new(3.1e9, 10.6e9);

    public static Design Design { get; } = Design.Load("hardware/antennas/spline-monopole.toml");

    public static double[] Optimum { get; } =
    [
        9.72, 6.47, 16.08, 1, 1.4, -0.07,
        0.38, 0.42, 0.38, 0.4, 0.21, 0.2, 0.2, 0.2, 0.3, 0.44, 0.44, 0.39, 0.38, 0.34, 0.33, 0.36,
        0.59, 0.59, 0.76, 0.68, 0.61, 0.56, 0.53, 0.57, 0.7, 0.75, 0.66, 0.63, 0.73, 0.67, 0.87, 0.62,
    ];

    public static Board Board { get; } = Design.Build(Optimum);

    public static SolverOptions Options(Fidelity fidelity) => new(Band.Sweep(Points), MeshRules.For(fidelity)) { Threads = 2 };

    /// <summary>The fine mesh with every cell smaller by a factor.</summary>
    public static SolverOptions Refined(this SolverOptions options, double factor) =>
        options with { Rules = options.Rules.Refined(factor) };

    /// <summary>The refinement of the fine mesh that comes nearest to a number of cells.</summary>
    public static SolverOptions WithCells(double cells) => Enumerable.Range(0, 200)
        .Select(n => Options(Fidelity.Fine).Refined(0.8 + (0.0125 * n)))
        .MinBy(options => Math.Abs(new Mesh(new Structure(Board), options.Rules, Band.HighHz).Grid.Cells - cells))!;

    public static double CellsPerS(this Solution solution) => solution.Cells * solution.Steps / solution.Stepping.TotalSeconds;
}
