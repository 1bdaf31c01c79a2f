using Rtls.Fdtd;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Fitting;

/// <summary>Estimates a built board's materials from its measured S-parameters, and how sure they are.</summary>
/// <param name="progress">Gets the count of simulations and the latest misfit.</param>
internal sealed class BoardFit(
    Board nominal, Measurement measurement, Action<int, double>? progress, CancellationToken cancellation)
{
    public const string LevenbergMarquardt = "levenberg-marquardt";

    public static readonly string[] Methods = [LevenbergMarquardt, "quasi-gradient-simplex", "nelder-mead"];

    /// <param name="method">One of <see cref="Methods"/>.</param>
    public FitResult Run(Fidelity fidelity, string method = LevenbergMarquardt)
    {
        var plain = new Unknowns(nominal, measurement.Ports);
        var solver = new FitSolver(measurement, plain, cancellation);
        var start = new FitStart(measurement, plain, solver);
        var (unknowns, guess, rivals, _) = start.Guess(cancellation);
        var search = new FitSearch(measurement, unknowns, solver, progress, cancellation);
        var (x, point, onOtherMesh, settled) =
            method == LevenbergMarquardt ? search.ByJacobian(guess, fidelity) : search.BySimplex(guess, fidelity, method);

        var model = new FitModel(measurement, unknowns);
        var meshError = Uncertainty.MeshError(onOtherMesh.Stepped() - point.Stepped(), fidelity, FitSearch.OtherThan(fidelity));
        var parts = Uncertainty.Of(model, point, solver.PerThicknessMm(point.X), meshError, rivals, solver.CentreHz);
        var estimates =
            from n in Enumerable.Range(0, unknowns.Count)
            let name = unknowns.Names[n]
            where name is not null
            select new Estimate(name, x[n], parts[n], IsDetermined: parts[n].Total < unknowns.Spread[n] / Math.Sqrt(2));
        var (before, after) = (start.AsDesigned(), model.Seen(point.Run.At(x), x));
        return new FitResult(
            unknowns.BoardAt(x), [.. estimates], before, after,
            measurement.RmsMisfit(before), measurement.RmsMisfit(after), solver.Simulations)
        {
            Settled = settled,
            CentreHz = solver.CentreHz,
            Launches = [.. Enumerable.Range(0, unknowns.Ports).Select(port => unknowns.LaunchAt(x, port))],
            Fault = PoorFit.Fault(measurement, after, unknowns, x),
            SolverWarnings = point.Run.Warnings,
        };
    }
}
