using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Tests.Sites;
using Rtls.Workflows;

namespace Rtls.Tests.Campaigns;

/// <summary>Campaigns in the paper's room, with no files.</summary>
internal static class VirtualRoom
{
    public static readonly Site Site = SiteFileTests.PaperRoom;

    /// <summary>An antenna whose delay varies by some 300 ps with direction.</summary>
    public static readonly DirectionTable Planted =
        Pattern((polar, azimuth) => (350 * Math.Sin(polar) * Math.Cos((3 * azimuth) + 0.7)) + (250 * Math.Cos(polar)));

    public static readonly Narrator Silent = new(_ => { }, _ => { }, _ => { });

    public static CampaignPlan Plan(double durationS, int seed = 1, IReadOnlyList<SitePoint> points = null, int repeats = 1)
    {
        var plan = Plan(Site with { Points = points ?? Site.Points }, durationS, seed, repeats);
        return plan with { Setup = plan.Setup with { Tags = [Site.Tags[0].Name] } };
    }

    /// <summary>With all of a site's tags and points.</summary>
    public static CampaignPlan Plan(Site site, double durationS, int seed, int repeats)
    {
        var setup = new CampaignSetup(
            site.Id, site.Channel, site.RoomM, site.TagHeightM, [.. site.Anchors.Select(a => MountedAnchor.Of(a, "stock"))],
            site.Points, [.. site.Tags.Select(tag => tag.Name)], repeats, durationS);
        return new CampaignPlan("test", site, setup, null, new Dictionary<string, string>(), new SimulationPlan(seed));
    }

    /// <summary>Points anywhere but close to the walls.</summary>
    public static SitePoint[] Scattered(int count, Random random) => [.. Enumerable.Range(0, count).Select(n =>
        new SitePoint($"p{n}", new Vec3(random.Between(0.8, 7.6), random.Between(0.6, 3.9), Site.TagHeightM)))];

    public static DirectionTable Pattern(Func<double, double, double> delayPs) =>
        new(36, (polar, azimuth) => new PulseResponse(delayPs(polar, azimuth), 0, 1));

    public static Campaign Run(
        CampaignPlan plan, DirectionTable onAnchors, Echoes echoes = null, Action<Take, IReadOnlyList<Reception>> save = null)
    {
        var walk = new CampaignWalk(plan, [], save ?? ((_, _) => { }));
        var walker = new VirtualOperator(plan, walk, new Equipment(onAnchors, DirectionTable.Isotropic), echoes);
        while (walk.Left > 0)
        {
            walker.MeasureNext();
        }

        return Campaign.Of(plan.Setup, walk.Takes.Values);
    }
}
