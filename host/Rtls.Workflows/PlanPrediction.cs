using Rtls.Campaigns.Plans;
using Rtls.Fdtd;
using Rtls.Simulation;

namespace Rtls.Workflows;

/// <summary>From an antenna's design to the position error that a plan's campaign would find with it.</summary>
internal static class PlanPrediction
{
    /// <summary>With rarer syncs the clocks wander between them, which the prediction underrates.</summary>
    private const int LongestSyncPeriodMs = 500;

    /// <param name="onEveryAnchor">A design to put in place of the plan's.</param>
    public static Prediction Of(
        CampaignPlan plan, string? onEveryAnchor, Fidelity fidelity, Narrator narrator, CancellationToken cancellation)
    {
        double lastingErrorM = plan.Simulation.ErrorsPath is { } path
            ? ErrorCase.LastingM(ErrorCase.Read(path))
            : plan.Simulation.LastingErrorM;
        if (plan.Site.SyncPeriodMs is > LongestSyncPeriodMs and var periodMs)
        {
            narrator.Warn($"With a sync only every {periodMs} ms, errors can be nearly twice those predicted. "
                + "Run the plan with 'rtls campaign run --simulate' instead.");
        }

        var equipment = new SolvedAntennas(plan, fidelity, narrator, cancellation).Equip(onEveryAnchor);
        narrator.Status("predicting");
        return new Prediction(plan, equipment, lastingErrorM);
    }
}
