using MathNet.Numerics.LinearAlgebra;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Nelder and Mead's simplex, and the quasi-gradient one: section III of Afsari, Abbosh and Rahmat-Samii (2023).
/// </summary>
internal sealed class SimplexSearch(Simulator simulator, bool quasiGradient)
{
    // The largest simplex that fits on one side of any start.
    private const double LargestEdge = 0.5;

    public StopReason Search(Sample start)
    {
        var first = Candidate.Of(start, simulator);
        var others = Equilateral(first.Point, Math.Min(simulator.Radius, LargestEdge));
        var simplex = Candidate.Rank([first, .. Candidate.Run(simulator, others)]);
        while ((simulator.Radius = Candidate.Spread(simplex)) >= simulator.Options.Tolerance)
        {
            simplex = Candidate.Rank(Replacement(simplex) is { } better
                ? [.. simplex[..^1], better]
                : [simplex[0], .. Candidate.Run(simulator, simplex[1..].Select(v => Between(simplex[0].Point, v.Point, 0.5)))]);
        }

        return StopReason.SmallRadius;
    }

    /// <summary>Equation (2), mirrored in each coordinate in which it would leave the bounds.</summary>
    private static IEnumerable<double[]> Equilateral(double[] corner, double edge)
    {
        int n = corner.Length;
        double q = edge * (Math.Sqrt(n + 1) - 1) / (n * Math.Sqrt(2));
        double p = q + (edge / Math.Sqrt(2));
        return corner.Select((_, j) => corner.Select((x, d) => x + ((x + p <= 1 ? 1 : -1) * (d == j ? p : q))).ToArray());
    }

    /// <summary>What takes the worst vertex's place, or null if the simplex has to shrink.</summary>
    private Candidate? Replacement(Candidate[] simplex)
    {
        var (best, secondWorst, worst) = (simplex[0], simplex[^2], simplex[^1]);
        double[] centroid = [.. best.Point.Select((_, d) => simplex[..^1].Average(vertex => vertex.Point[d]))];
        double[] mirrored = Between(centroid, worst.Point, -1);
        double[][] aims = quasiGradient && Downhill(simplex) is { } slope
            ? [mirrored, [.. centroid.Zip(slope, (x, s) => x + (s * Distance(centroid, mirrored)))]]
            : [mirrored];
        var (aim, reflected) = aims.Zip(Candidate.Run(simulator, aims)).Aggregate((a, b) => b.Second.Beats(a.Second) ? b : a);
        Candidate Along(double share) => Candidate.Run(simulator, Between(centroid, aim, share));

        if (reflected.Beats(best))
        {
            return Along(2) is var expanded && expanded.Beats(best) ? expanded : reflected;
        }

        if (reflected.Beats(secondWorst))
        {
            return reflected;
        }

        var (contracted, rival) = reflected.Beats(worst) ? (Along(0.5), reflected) : (Along(-0.5), worst);
        return contracted.Beats(rival) ? contracted : null;
    }

    /// <summary>
    /// Equation (4): the unit vector down the plane through the vertices' objectives, or through their violations while the
    /// best has any. Null if there is no such plane, or it is level.
    /// </summary>
    private static double[]? Downhill(Candidate[] simplex)
    {
        double Height(Candidate vertex) => simplex[0].Score.IsFeasible ? vertex.Score.Objective : vertex.Score.Violation;
        var edges = Matrix<double>.Build.DenseOfRowArrays(simplex[1..].Select(v => Difference(v.Point, simplex[0].Point)));
        var falls = Vector<double>.Build.DenseOfEnumerable(simplex[1..].Select(vertex => Height(simplex[0]) - Height(vertex)));
        double[] slope = edges.LU().Solve(falls).ToArray();
        return double.IsNormal(Norm(slope)) ? Scaled(1 / Norm(slope), slope) : null;
    }
}
