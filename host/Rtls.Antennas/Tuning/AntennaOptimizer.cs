using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

/// <summary>Searches on the coarse mesh, and hands what it finds to a <see cref="Finisher"/>.</summary>
internal sealed class AntennaOptimizer(Design design, TuningOptions options)
{
    private const double SearchShareOfRuns = 0.5;
    private const double SearchShareOfTime = 0.3;

    private readonly Responses _responses =
        new(design, seekResonances: MethodTable.All.Any(m => m.Name == options.Method && m.Needs == Need.Resonances));

    public static TuningResult Optimize(Design design, TuningOptions options, CancellationToken cancellation)
    {
        try
        {
            return new AntennaOptimizer(design, options).Run(cancellation);
        }
        catch (InvalidProblemException e)
        {
            throw new InputException(e.Cause, e.Remedy, design.FilePath);
        }
        catch (InputException e)
        {
            throw e.In(design.FilePath);
        }
    }

    private TuningResult Run(CancellationToken cancellation)
    {
        var (search, method) = ChooseSearch();
        int budget = options.MaxSimulations
            ?? (method.Name == "solver-jacobian" ? 100 : TuningOptions.UsualSimulations(design.Parameters.Count));
        var ledger = new TuningLedger(design, _responses, options, budget);
        var before = ledger.Assess(design.Start, Fidelity.Fine, cancellation);

        var searching = ledger.Search(search, (int)(SearchShareOfRuns * (budget - 2)), SearchShareOfTime * options.MaxTime);
        var found = Optimizer.Minimize(Problem(search), design.Start, searching with { Method = method.Name }, cancellation);
        var (check, finishMethod) = new Finisher(design, _responses, ledger, cancellation).Run(found);
        return new TuningResult(
            method, finishMethod, before, check, ledger.Steps, ledger.Elapsed, cancellation.IsCancellationRequested);
    }

    // A method that needs two fidelities searches on the fine mesh, with the coarse one beside it.
    private (Fidelity Fidelity, MethodChoice Method) ChooseSearch()
    {
        try
        {
            return (Fidelity.Coarse, Optimizer.Choose(Problem(Fidelity.Coarse), options.Method));
        }
        catch (InvalidProblemException)
        {
            return (Fidelity.Fine, Optimizer.Choose(Problem(Fidelity.Fine), options.Method));
        }
    }

    private Problem Problem(Fidelity fidelity) => SolvedDesign.Problem(
        design, _responses, MeshRules.For(fidelity), fidelity == Fidelity.Coarse ? null : MeshRules.For(Fidelity.Coarse));
}
