using Rtls.Fdtd.Analysis;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;

namespace Rtls.Fdtd;

/// <param name="Derivatives">For each nudge, the derivative of every S-parameter.</param>
/// <param name="Steps">Summed over the ports' runs, as is <paramref name="Stepping"/>.</param>
/// <param name="Stepping">The time spent on time stepping alone.</param>
/// <param name="Converged">False if a run was cut short. The warnings then say so.</param>
internal sealed record Solution(
    Network Network,
    IReadOnlyList<Network> Derivatives,
    long Cells,
    int Steps,
    TimeSpan Stepping,
    bool Converged,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The largest share of the offered power that was not accounted for. Null if that was not checked.</summary>
    public double? Imbalance { get; init; }

    internal Emission? Emission { private get; init; }

    /// <summary>The first port's far field, at frequencies within the sweep. The run must have recorded it.</summary>
    /// <param name="sphere">The directions, where fewer will do than resolve the whole pattern.</param>
    public FarField FarFieldAt(IReadOnlyList<double> frequenciesHz, CancellationToken cancellation, Sphere? sphere = null) =>
        Emission?.At(frequenciesHz, sphere, cancellation)
            ?? throw new InvalidOperationException("The far field was not recorded.");
}
