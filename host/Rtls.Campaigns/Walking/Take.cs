using Rtls.Campaigns.Plans;
using Rtls.Positioning;

namespace Rtls.Campaigns.Walking;

/// <summary>A single, untracked fix at the tags' height.</summary>
internal readonly record struct TakenFix(double TimeS, FloorPoint Position);

/// <summary>One measurement of a stand. With no fixes, it says that the stand was skipped.</summary>
/// <param name="FromS">When it began, on the scale of the receptions' host times.</param>
internal sealed record Take(Stand Stand, double FromS, IReadOnlyList<TakenFix> Fixes, bool Simulated)
{
    public bool IsSkipped => Fixes.Count == 0;

    public static FloorPoint Median(IEnumerable<TakenFix> fixes) => FloorPoint.Median([.. fixes.Select(fix => fix.Position)]);

    /// <summary>Solves a stand's receptions on an engine of its own, so that no stand depends on another.</summary>
    /// <param name="onBlink">Gets the stand's blinks, for calibration.</param>
    public Take Solved(
        CampaignSetup setup, IEnumerable<Reception> receptions, Calibration? calibration, Action<HeardBlink>? onBlink = null)
    {
        List<TakenFix> fixes = [];
        var options = new EngineOptions { HeightM = setup.TagHeightM, Tracking = false, Calibration = calibration };
        var engine = new PositioningEngine(setup.SurveyedAnchors(), options, Keep) { OnBlink = onBlink is null ? null : Pass };
        foreach (var reception in receptions)
        {
            engine.Push(reception);
        }

        engine.Flush();
        return this with { Fixes = fixes };

        bool Holds(double timeS) => timeS >= FromS && timeS < FromS + setup.DurationS;

        void Keep(Fix fix)
        {
            if (Holds(fix.TimeS) && !IsWild(fix, setup))
            {
                fixes.Add(new TakenFix(fix.TimeS, FloorPoint.Below(fix.Position)));
            }
        }

        void Pass(HeardBlink blink)
        {
            if (Holds(blink.TimeS))
            {
                onBlink(blink);
            }
        }
    }

    // No user would take such a fix, and one at 100 m outweighs all the others in a mean. It lowers the fix rate instead.
    private static bool IsWild(Fix fix, CampaignSetup setup) =>
        fix.Doubts != Doubts.None && setup.IsFarOutside(FloorPoint.Below(fix.Position));
}
