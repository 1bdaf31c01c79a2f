using Rtls.Reports.Drawings;
using Rtls.Sites.Planning;

namespace Rtls.Reports.Pages;

/// <summary>The expected error of an anchor layout.</summary>
internal static class PlanPage
{
    public const string Caveat = "These are calculated limits for clear paths. Walls, echoes and errors of survey add to them.";

    public static Report Of(SitePlan plan) => new(
        $"Plan of {plan.Site.Id}", Assumptions(plan), Caveat,
        [
            new Headline("Median error", Length(plan.Floor.MedianM)),
            new Headline("Worst error", Length(plan.Floor.WorstM)),
            new Headline($"Within {Length(plan.Options.TargetM)}", Percent(plan.Floor.ShareWithinTarget), "of the floor"),
            new Headline("Ambiguous", Percent(plan.ShareAmbiguous), "of the floor"),
        ],
        [
            new Section("Expected error", Block.Figure(new ErrorMap(plan).Draw(),
                "The RMS error of a single fix, by the Cramér–Rao bound. Blue meets the target."
                + (plan.ShareAmbiguous > 0 ? " Under the hatching a second position, such as a mirror image, fits too." : ""))),
            .. plan.Points.Count > 0 ? [Points(plan)] : Array.Empty<Section>(),
            Losses(plan),
        ]);

    public static string Assumptions(SitePlan plan) =>
        $"{plan.Site.Anchors.Count} anchors, {(plan.Options.Is3D ? 3 : 2)}-D fixes of tags {plan.Options.HeightM} m up, "
        + $"{Length(plan.Options.PathErrorM)} of error on each path, "
        + (plan.Options.RangeM is { } rangeM ? $"a range of {rangeM} m." : "every anchor in range.");

    public static string? MasterNote(SitePlan plan) =>
        plan.SoleMaster is { } name ? $"Only {name} sends syncs, so its loss stops all fixes. Name a standby." : null;

    public static string Length(double lengthM) =>
        !double.IsFinite(lengthM) ? "no fix" : lengthM < 1 ? $"{100 * lengthM:0.#} cm" : $"{lengthM:0.##} m";

    /// <summary>Rounded towards the middle, so that 0 and 100 mean none and all.</summary>
    public static string Percent(double share) => $"{(share is 0 or 1 ? 100 * share : Math.Clamp(100 * share, 1, 99)):F0} %";

    private static Section Points(SitePlan plan) => new("Surveyed points", Block.Table(
        "The expected error at each point", ["Point", "x (m)", "y (m)", "Anchors", "Error", "Ambiguous"],
        from point in plan.Points
        let at = point.Prospect
        select (string[])
        [
            point.Name, Figures.Number(at.Position.X, 2), Figures.Number(at.Position.Y, 2), $"{at.Anchors}", Length(at.ErrorM),
            at.Ambiguous ? "yes" : "no",
        ]));

    private static Section Losses(SitePlan plan) => new(
        "If an anchor is lost",
        [
            .. MasterNote(plan) is { } note ? [Block.Paragraph(note)] : Array.Empty<Markup>(),
            Block.Table(
                "By geometry alone, the worst loss first",
                ["Without", $"Within {Length(plan.Options.TargetM)}", "Median", "Worst"],
                plan.Losses.Select(loss => (string[])
                    [loss.Anchor, Percent(loss.Floor.ShareWithinTarget), Length(loss.Floor.MedianM), Length(loss.Floor.WorstM)])),
        ]);
}
