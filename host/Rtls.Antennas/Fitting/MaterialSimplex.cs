using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rtls.Optimization;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// The fit without the solver's derivatives, as in Afsari, Abbosh and Rahmat-Samii (2023): a simplex over the materials.
/// The launches need no solver run, so they are fitted anew to each one, and the simplex has only three dimensions.
/// </summary>
/// <param name="simulate">The S-parameters at the ports of the board with these unknowns.</param>
/// <param name="misses">For those and all the unknowns, the values whose squares are to be least.</param>
internal sealed class MaterialSimplex(Vector start, Func<Vector, Complex[]> simulate, Func<Complex[], Vector, Vector> misses)
    : IModel
{
    private const int LaunchSteps = 4;
    private const double Nudge = 1e-4;

    /// <summary>All the unknowns, at the best point that the method finds, and whether its simplex had shrunk by then.</summary>
    public (Vector X, bool Settled) Search(
        IReadOnlyList<Parameter> materials, OptimizerOptions options, CancellationToken cancellation)
    {
        var problem = new Problem(materials, this, new Goal(Measure.Largest("misfit", [0])));
        double[] first = [.. materials.Select((material, n) => Math.Clamp(start[n], material.Lower, material.Upper))];
        var result = Optimizer.Minimize(problem, first, options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return (Vector.Build.Dense(result.Best.Responses[1..]), result.StopReason != StopReason.SimulationBudget);
    }

    /// <summary>The misfit, then all the unknowns.</summary>
    public Evaluation Evaluate(double[] design, CancellationToken cancellation)
    {
        var x = Vector.Build.Dense([.. design, .. start.Skip(design.Length)]);
        var s = simulate(x);
        int count = x.Count - design.Length;
        for (int step = 0; step < LaunchSteps; step++)
        {
            var here = misses(s, x);
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(design.Length, count).Select(unknown =>
                (misses(s, x.MapIndexed((n, value) => n == unknown ? value + Nudge : value, Zeros.Include)) - here) / Nudge));
            x -= Vector.Build.Dense([.. new double[design.Length], .. slopes.QR().Solve(here)]);
        }

        return new Evaluation([misses(s, x).L2Norm(), .. x]);
    }
}
