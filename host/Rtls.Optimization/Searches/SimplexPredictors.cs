using Rtls.Optimization.Cones;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>Moves the resonances to their targets from anywhere, then tunes: Koziel and Pietrenko-Dabrowska (2023).</summary>
internal sealed class SimplexPredictors(Simulator simulator)
{
    private const double Extension = 0.2;
    private const double Reduction = 0.5;
    private const double NearEnough = 0.02;
    private const double SmallestSimplex = 0.01;

    // A miss of a tenth costs as much as a total reflection.
    private const double MissCost = 100;

    // The global stage may begin to spend half the budget.
    private readonly int _reserve = simulator.SimulationsLeft / 2;

    private bool MaySearch => simulator.SimulationsLeft > _reserve;

    public StopReason Search(Sample start)
    {
        double radius = simulator.Radius;
        var simplex = Sorted(Draw(start));
        while (simplex.Length > start.Design.Length && simplex[0].Dips.Miss > NearEnough && MaySearch
            && (simulator.Radius = Candidate.Spread([.. simplex.Select(vertex => vertex.Run)])) >= SmallestSimplex)
        {
            double[] point = Predict([.. simplex.Select(vertex => (vertex.Run.Point, vertex.Dips))]);
            simplex = Sorted(Vertices([point]).FirstOrDefault() is { } found && found.Dips.Miss < simplex[^1].Dips.Miss
                ? [.. simplex[..^1], found]
                : Reduce(simplex));
        }

        simulator.Radius = radius;
        return TrustRegionMinimizer.Descend(
            simulator, simplex.FirstOrDefault()?.Run.Sample ?? simulator.Best!, new LateBroyden());
    }

    /// <summary>
    /// Equations (11) to (14) as a cone program. Its variables are the coordinates a of (4), the highest level, and the squared
    /// miss. The first vertex's coordinate is what the others leave of one.
    /// </summary>
    public static double[] Predict(IReadOnlyList<(double[] Point, Dips Dips)> simplex)
    {
        int n = simplex.Count - 1;
        var (level, miss) = (Axis(n + 2, n, 1), Axis(n + 2, n + 1, 1));
        double[] Slopes(Func<int, double> at) => [.. Enumerable.Range(1, n).Select(j => at(j) - at(0)), 0, 0];
        Cone[] Within(Func<int, double> at, double low, double high) =>
            [new([at(0) - low], [Slopes(at)]), new([high - at(0)], [Scaled(-1, Slopes(at))])];

        var first = simplex[0].Dips;
        Cone[] cones =
        [
            .. simplex.SelectMany((_, vertex) => Within(j => j == vertex ? 1 : 0, -Extension, 1 + Extension)),
            .. simplex[0].Point.SelectMany((_, d) => Within(j => simplex[j].Point[d], 0, 1)),
            .. first.Levels.Select((value, k) => new Cone([-value], [Difference(level, Slopes(j => simplex[j].Dips.Levels[k]))])),
            new(
                [1, -1, .. Scaled(2, first.Misses)],
                [miss, miss, .. first.Misses.Select((_, k) => Slopes(j => 2 * simplex[j].Dips.Misses[k]))]),
        ];
        double[] a = ConeSolver.Minimize(Sum(level, Scaled(MissCost, miss)), cones).X;
        return [.. simplex[0].Point.Select((x, d) => x + Dot(a, Slopes(j => simplex[j].Point[d])))];
    }

    private static Vertex[] Sorted(IEnumerable<Vertex> simplex) => [.. simplex.OrderBy(vertex => vertex.Dips.Miss)];

    /// <summary>Random designs until a simplex of them shows clear resonances.</summary>
    private List<Vertex> Draw(Sample start)
    {
        var random = new Random(simulator.Options.Seed);
        int n = start.Design.Length;
        List<Vertex> simplex = Read(Candidate.Of(start, simulator)) is { } first ? [first] : [];
        while (simplex.Count <= n && MaySearch)
        {
            simplex.AddRange(
                Vertices(Enumerable.Range(0, n + 1 - simplex.Count).Select(_ => random.Uniform(n))).OfType<Vertex>());
        }

        return simplex;
    }

    /// <summary>Equation (17), and again for a vertex that loses its resonances on the way.</summary>
    private List<Vertex> Reduce(Vertex[] simplex)
    {
        List<Vertex> reduced = [simplex[0]];
        double[][] pending = [.. simplex[1..].Select(vertex => vertex.Run.Point)];
        while (pending.Length > 0 && MaySearch)
        {
            pending = [.. pending.Select(point => Between(simplex[0].Run.Point, point, Reduction))];
            var found = Vertices(pending);
            reduced.AddRange(found.OfType<Vertex>());
            pending = [.. pending.Where((_, j) => found[j] is null)];
        }

        return reduced;
    }

    private Vertex?[] Vertices(IEnumerable<double[]> points) => [.. Candidate.Run(simulator, points).Select(Read)];

    private Vertex? Read(Candidate run) =>
        run.Sample is { } sample && Dips.Find(simulator.Problem.Resonances!, sample.Responses) is { } dips
            ? new(run, dips) : null;

    private sealed record Vertex(Candidate Run, Dips Dips);
}
