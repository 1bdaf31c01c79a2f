using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>A run of the real model, as seen from a centre.</summary>
/// <param name="Move">From the centre, in the unit cube.</param>
/// <param name="Responses">Empty for an invalid design.</param>
internal readonly record struct NearbyRun(double[] Move, double[] Responses)
{
    public bool IsValid => Responses.Length > 0;

    public double Distance => Norm(Move);

    /// <summary>All runs of this search, the nearest first.</summary>
    public static IEnumerable<NearbyRun> Around(Sample centre, Simulator simulator)
    {
        double[] origin = simulator.Problem.ToUnit(centre.Design);
        return simulator.OwnRuns.Where(run => !run.IsLowFidelity)
            .Select(run => new NearbyRun(Difference(simulator.Problem.ToUnit(run.Design), origin), run.Responses))
            .OrderBy(run => run.Distance);
    }
}
