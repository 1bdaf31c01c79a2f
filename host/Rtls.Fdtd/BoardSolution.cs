using Rtls.Rf.Networks;

namespace Rtls.Fdtd;

/// <summary>What <see cref="BoardSolver"/> found. All of it is simulated.</summary>
public sealed class BoardSolution
{
    internal BoardSolution(Solution solution, IReadOnlyList<GainPattern> farFields) =>
        (Network, Derivatives, FarFields, Converged, Warnings) =
        (solution.Network, solution.Derivatives, farFields, solution.Converged, solution.Warnings);

    /// <summary>The S-parameters, at 50 ohms.</summary>
    public Network Network { get; }

    /// <summary>For each nudge, the derivative of every complex S-parameter, per unit of its step.</summary>
    public IReadOnlyList<Network> Derivatives { get; }

    /// <summary>One for each of <see cref="BoardSolverOptions.FarFieldHz"/>.</summary>
    public IReadOnlyList<GainPattern> FarFields { get; }

    /// <summary>False if a run was cut short while the board still rang. The warnings then say so.</summary>
    public bool Converged { get; }

    /// <summary>Sentences for the user, such as on a gap too narrow for the mesh, or power that does not balance.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
