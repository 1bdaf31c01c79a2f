using Rtls.Campaigns.Calibrating;
using Rtls.Campaigns.Plans;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Sites;
using Rtls.Sites.Calibrations;

namespace Rtls.Campaigns.Storing;

/// <summary>What can be had from a stored campaign's raw receptions. The stored campaign never changes.</summary>
internal static class SolvingAgain
{
    /// <summary>Writes the campaign anew, as today's engine solves it.</summary>
    /// <param name="site">A corrected survey, if there is one.</param>
    public static void Copy(CampaignStore from, string path, string? calibrationPath, Site? site, CancellationToken cancellation)
    {
        var was = from.Setup;
        var surveyed = site is null ? was : Resurveyed(was, site);
        var (calibration, id) = CalibrationFile.ReadWithId(calibrationPath, surveyed.SurveyedAnchors());
        var setup = surveyed with { CalibrationId = id };

        // Receptions name their anchors, but the survey may have given an address another name.
        var names = was.Anchors.Join(setup.Anchors, a => a.Address, a => a.Address, (a, b) => (a.Name, b.Name)).ToDictionary();
        Reception Renamed(Reception r) => r with
        {
            Anchor = names.GetValueOrDefault(r.Anchor, ""),
            Source = r.Kind == ReceptionKind.Sync ? names.GetValueOrDefault(r.Source, "") : r.Source,
        };

        AtomicFile.Create(path, temporary =>
        {
            using var copy = CampaignStore.OpenFor(temporary, setup);
            foreach (var (take, raw) in from.TakesWithReceptions())
            {
                cancellation.ThrowIfCancellationRequested();
                var receptions = raw.ConvertAll(Renamed);
                copy.Save(take.Solved(setup, receptions, calibration), receptions);
            }
        });
    }

    /// <summary>Fits delays to the raw receptions, whatever calibration the stored fixes had.</summary>
    public static DelayFit FitDelays(CampaignStore store, CancellationToken cancellation)
    {
        var setup = store.Setup;
        var survey = new Survey(setup.SurveyedAnchors());
        foreach (var (take, receptions) in store.TakesWithReceptions())
        {
            cancellation.ThrowIfCancellationRequested();
            take.Solved(setup, receptions, null, blink => survey.Add(setup.PositionOf(take.Stand), blink));
        }

        return new DelayFit(survey, [.. setup.Anchors.Select(anchor => new Mounting(anchor.Antenna, anchor.Orientation))]);
    }

    private static CampaignSetup Resurveyed(CampaignSetup was, Site site)
    {
        var anchors = was.Anchors.Join(site.Anchors, a => a.Address, a => a.Address, (a, b) => MountedAnchor.Of(b, a.Antenna));
        var points = was.Points.Select(point => site.Points.FirstOrDefault(other => other.Name == point.Name) ?? point);
        return anchors.Count() >= 3
            ? was with { RoomM = site.RoomM, TagHeightM = site.TagHeightM, Anchors = [.. anchors], Points = [.. points] }
            : throw new InputException(
                "Fewer than three of the site's anchors have an address from the campaign.", "Give the campaign's own site.");
    }
}
