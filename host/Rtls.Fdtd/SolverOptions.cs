using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd;

/// <summary>The board after one parameter has changed by a tiny step. The solver differentiates towards it.</summary>
/// <param name="Board">With as many corners, ports and vias as before, none moved by more than 0.01 mm.</param>
/// <param name="Step">The change of the parameter, in its own unit. For a length, 0.0001 mm serves well.</param>
public sealed record Nudge(Board Board, double Step);

/// <param name="Port">The port being driven, from 0.</param>
/// <param name="EnergyLeft">The field energy as a share of its peak.</param>
/// <param name="Change">How far the S-parameters still move; infinite until most of the energy has left.</param>
internal readonly record struct SolverProgress(int Port, int Steps, double EnergyLeft, double Change);

internal sealed record SolverOptions(IReadOnlyList<double> FrequenciesHz, MeshRules Rules)
{
    /// <summary>Keeps what it takes to compute the first port's far field afterwards.</summary>
    public bool RecordFarField { get; init; }

    /// <summary>
    /// Checks the result for passivity, power balance and resonances between its frequencies. Whatever a user gets to see needs
    /// this. The many runs of a search do without, since it can cost as much as a coarse run.
    /// </summary>
    public bool Audit { get; init; }

    /// <summary>The band that sets the mesh and the substrate's loss, if it is narrower than the frequencies asked for.</summary>
    public FrequencyBand? DesignBand { get; init; }

    /// <summary>One for each column of the Jacobian.</summary>
    public IReadOnlyList<Nudge> Nudges { get; init; } = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Runs for this long whatever the spectra do, as benchmarks and stability tests must.</summary>
    public int? Steps { get; init; }

    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Called often, from any of the solver's threads but never from two at once.</summary>
    public Action<SolverProgress>? Progress { get; init; }
}
