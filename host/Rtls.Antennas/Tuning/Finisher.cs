using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Tuning;

/// <summary>
/// Takes a searched design to one that holds when built. It searches on the fine mesh, checks the result on the finer one,
/// corrects the search by what it found, and goes on until the limits and the yield hold there.
/// </summary>
internal sealed class Finisher(Design design, Responses responses, TuningLedger ledger, CancellationToken cancellation)
{
    /// <summary>A check is one run on the fine mesh and one on the finer.</summary>
    private const int CheckRuns = 2;

    // A search that only has to step back inside a limit needs its start, a step, and room for two that fail.
    private const int LeastMendingRuns = 4;
    private const int MendingRoundRuns = LeastMendingRuns + CheckRuns;

    // The main search leaves this share of its runs for one or two rounds of mending. Chosen, not derived.
    private const double MostMendingShare = 0.3;

    // In shares of the parameters' ranges: the meshes' optima lie close together, and a mended design closer still.
    private const double MainRadius = 0.05;
    private const double MendingRadius = 0.01;

    // The search aims at this share of the failures that are allowed, since first order and real runs differ by a few
    // percent. On the monopole that costs a thousandth of the area, and spares a round.
    private const double AimedFailureShare = 0.6;

    // Each round that missed stays this much further inside the limits, about 0.03 dB, so that the rounds come to an end.
    private const double SpareSharePerMiss = 0.004;

    private int _misses;

    private int ConfirmingRuns => design.Tolerances.Yield is null ? 0 : ToleranceRuns.Count;

    private bool IsStopped => cancellation.IsCancellationRequested || ledger.TimeLeft <= TimeSpan.Zero;

    /// <summary>What a search may take of the runs that are left, if its result is to be checked and confirmed.</summary>
    private int SearchableRuns => ledger.RunsLeft - CheckRuns - ConfirmingRuns;

    /// <returns>The last check, and the name of the method that searched.</returns>
    public (DesignCheck Check, string Method) Run(OptimizationResult result)
    {
        // With runs to spare, a first check lets the main search aim right from its start.
        bool hasLimits = design.Goals.Any(goal => goal is { Limit: not null, Measure.IsSolved: true });
        bool isAmple = hasLimits && SearchableRuns >= CheckRuns + LeastMendingRuns + MendingRoundRuns;
        var check = isAmple && !IsStopped ? Check(result, isWorthFiner: _ => result.IsFeasible) : null;

        int keptBack = isAmple ? Math.Clamp((int)(MostMendingShare * SearchableRuns), MendingRoundRuns, 2 * MendingRoundRuns) : 0;
        result = Search(result, check, Math.Max(1, SearchableRuns - keptBack), MainRadius);
        check = Conclude(result);
        while (!check.MeetsLimits && !IsStopped && SearchableRuns >= LeastMendingRuns && !IsStuck(result))
        {
            _misses++;
            bool affordsTwo = SearchableRuns >= LeastMendingRuns + MendingRoundRuns;
            result = Search(result, check, affordsTwo ? (SearchableRuns - CheckRuns) / 2 : SearchableRuns, MendingRadius);
            check = Conclude(result);
        }

        return (check, result.Method);
    }

    /// <summary>A search that came to rest outside its limits will not get inside tighter ones.</summary>
    private static bool IsStuck(OptimizationResult result) =>
        !result.IsFeasible && result.StopReason != StopReason.SimulationBudget;

    private DesignCheck Conclude(OptimizationResult result) => Confirmed(Check(result, isWorthFiner: fine => fine.MeetsLimits));

    private OptimizationResult Search(OptimizationResult from, DesignCheck? check, int runs, double radius)
    {
        double? aimedYield = 1 - (AimedFailureShare * (1 - design.Tolerances.Yield));
        var margins = check is null ? null : new Margins(responses, check, aimedYield, _misses * SpareSharePerMiss);
        var problem =
            SolvedDesign.Problem(design, responses, MeshRules.For(Fidelity.Fine), MeshRules.For(Fidelity.Coarse), margins);
        var options = ledger.Search(Fidelity.Fine, runs, ledger.TimeLeft, margins) with { InitialRadius = radius };
        try
        {
            return Optimizer.Restart(problem, from, options, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Interrupted before its first run had ended.
            return from;
        }
    }

    private DesignCheck Check(OptimizationResult result, Predicate<Assessment> isWorthFiner)
    {
        // What was found until an interruption is still worth its last run.
        double[] values = result.Best.Design;
        var fine = ledger.Assess(values, Fidelity.Fine, CancellationToken.None);
        DesignCheck Unchecked(string why) => new(values, fine, null, why);
        try
        {
            return !isWorthFiner(fine) ? Unchecked("It has to meet its limits on the fine mesh first.")
                : ledger.RunsLeft < 1 ? Unchecked("Allow more simulations.")
                : IsStopped ? Unchecked("Allow more time.")
                : new DesignCheck(values, fine, ledger.Assess(values, Fidelity.Finer, cancellation));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return Unchecked("The check was interrupted.");
        }
        catch (InputException tooLarge)
        {
            return Unchecked(tooLarge.Cause);
        }
    }

    private DesignCheck Confirmed(DesignCheck check)
    {
        bool isAffordable = ConfirmingRuns > 0 && ledger.RunsLeft >= ConfirmingRuns && !IsStopped;
        if (!isAffordable || check is not { MeetsLimits: true, Finer: { } finer })
        {
            return check;
        }

        void Note(Network run) => ledger.Note(
            Fidelity.Fine, (design.Match.Figure(Outcome.Of(finer.Board, run, null)), finer.Board.AreaMm2), accepted: false);
        try
        {
            return check with { ConfirmedYield = ToleranceRuns.Confirm(check.Fine, finer, Note, cancellation) };
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return check;
        }
    }
}
