using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>A simulated point of the unit cube. An invalid one ranks below all others.</summary>
internal sealed record Candidate(double[] Point, Sample? Sample)
{
    public Score Score => Sample?.Score ?? new Score(double.PositiveInfinity, double.PositiveInfinity);

    public static Candidate Of(Sample sample, Simulator simulator) => new(simulator.Problem.ToUnit(sample.Design), sample);

    /// <summary>Simulates independent points together, each moved to the nearest one within the bounds.</summary>
    public static Candidate[] Run(Simulator simulator, IEnumerable<double[]> points)
    {
        double[][] inside = [.. points.Select(Clamp)];
        var samples = simulator.Explore([.. inside.Select(simulator.Problem.FromUnit)]);
        return [.. inside.Zip(samples, (point, sample) => new Candidate(point, sample))];
    }

    public static Candidate Run(Simulator simulator, double[] point) => Run(simulator, [point])[0];

    public static double[] Clamp(double[] point) => [.. point.Select(x => Math.Clamp(x, 0, 1))];

    /// <summary>Best first; equals keep their order.</summary>
    public static Candidate[] Rank(IEnumerable<Candidate> candidates) =>
        [.. candidates.OrderBy(candidate => (candidate.Score.Violation, candidate.Score.Objective))];

    /// <summary>How far the others lie from the first, at most.</summary>
    public static double Spread(IReadOnlyList<Candidate> candidates) =>
        candidates.Max(candidate => Vectors.Distance(candidate.Point, candidates[0].Point));

    public bool Beats(Candidate other) => Score.Beats(other.Score);
}
