using Rtls.Fdtd;
using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

/// <summary>One simulation of an optimization. The figures are NaN where the values gave no valid board.</summary>
internal sealed record TuningStep(int Number, Fidelity Fidelity, double WorstS11Db, double AreaMm2, bool Accepted);

/// <param name="Method">The one that searched.</param>
/// <param name="FinishMethod">The one that finished on the fine mesh, which <c>auto</c> picks.</param>
/// <param name="Before">The start, on the fine mesh.</param>
/// <param name="Check">The result.</param>
/// <param name="Steps">Every solver run, those of the checks included.</param>
/// <param name="Interrupted">True if the search was cancelled, so that this is only the best design until then.</param>
internal sealed record TuningResult(
    MethodChoice Method,
    string FinishMethod,
    Assessment Before,
    DesignCheck Check,
    IReadOnlyList<TuningStep> Steps,
    TimeSpan Elapsed,
    bool Interrupted)
{
    public double[] Values => Check.Values;

    /// <summary>The result on the fine mesh.</summary>
    public Assessment After => Check.Fine;

    /// <summary>The solver's, on either mesh, and then what the result misses or was not checked for.</summary>
    public IEnumerable<string> Warnings =>
        After.Solution.Warnings.Union(Check.Finer?.Solution.Warnings ?? []).Concat(Check.Warnings);
}
