using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Tests.Campaigns;
using Rtls.Tests.Sites;
using Rtls.Workflows;

namespace Rtls.Tests.Simulation;

public sealed class VirtualCampaignTests
{
    private const double MetresPerPs = 0.2997e-3;

    private static readonly Site Room = SiteFileTests.PaperRoom;
    private static readonly Site TwoPoints = Room with { Points = [Room.Points[0], Room.Points[4]] };
    private static readonly DirectionTable Isotropic = DirectionTable.Isotropic;

    [Fact]
    public async Task With_isotropic_antennas_the_fixes_agree_with_the_truth_within_the_noise()
    {
        var run = await Run(Room, Isotropic);

        var (metrics, ingest) = (run.Metrics, run.Outcome.Ingest);
        double rmsM = run.Campaign.Samples.Select(sample => sample.ErrorM).RootMeanSquare();
        double boundM = 122 * MetresPerPs
            * Room.Points.Select(point => Sensitivity(point.Position).FrobeniusNorm()).RootMeanSquare();
        TestContext.Current.TestOutputHelper.WriteLine(
            $"simulated: RMS {rmsM:F4} m, bound {boundM:F4} m, accuracy {metrics.AccuracyM:F4} m");

        // The bound knows neither the noise in the syncs nor the blinks that the master misses.
        Assert.InRange(rmsM / boundM, 1, 1.5);
        Assert.InRange(metrics.AccuracyM, 0, 0.025);
        Assert.True(metrics.Simulated);
        Assert.Equal(Room.Points.Select(point => (point.Name, 4)), metrics.Points.Select(point => (point.Point, point.Samples)));
        Assert.All(run.Stands, stand => Assert.InRange(stand.Take.Fixes.Count, 24, 40));
        Assert.InRange(run.Outcome.Air.Received - ingest.Receptions, 0, 4); // The last sync may still be queued.
        Assert.Equal((0, 0, 0), (ingest.MissingReports, ingest.Malformed, run.Stands.Sum(stand => stand.Engine.Late)));
    }

    [Fact]
    public async Task A_planted_delay_pattern_shifts_the_fixes_as_geometry_predicts()
    {
        // As if each antenna radiated from 5 cm beside its surveyed place, through a cable that calibration must remove.
        const double AsideM = 0.05;
        var planted = new DirectionTable(
            36, (polar, azimuth) => new PulseResponse(900 - (AsideM / MetresPerPs * Math.Sin(polar) * Math.Sin(azimuth)), 0, 1));
        var master = Room.Anchors.Single(anchor => anchor.IsMaster);

        var (plain, shifted) = (await Run(TwoPoints, Isotropic), await Run(TwoPoints, planted));

        Assert.All(TwoPoints.Points, point =>
        {
            // A late sync sets the anchor's clock back, so its blinks seem early.
            var expected = Sensitivity(point.Position) * Vector<double>.Build.DenseOfEnumerable(Room.Anchors.Select(anchor =>
                ExtraM(anchor, point.Position)
                - (anchor == master ? 0 : ExtraM(master, anchor.Position) + ExtraM(anchor, master.Position))));
            var shift = Mean(shifted, point) - Mean(plain, point);
            Assert.True(expected.L2Norm() > 0.02, $"{expected}");
            Assert.Equal(expected[0], shift.X, 0.008);
            Assert.Equal(expected[1], shift.Y, 0.008);
        });

        static double ExtraM(SiteAnchor anchor, Vec3 other)
        {
            var (sin, cos) = double.SinCosPi(anchor.Orientation.HeadingDeg / 180);
            return (anchor.Position + (AsideM * new Vec3(-sin, cos, 0))).DistanceTo(other) - anchor.Position.DistanceTo(other);
        }

        static Vec3 Mean(Walked run, SitePoint point)
        {
            var heardByAll = run.Stands.Where(stand => stand.Take.Stand.Point == point.Name)
                .SelectMany(stand => stand.Take.Fixes.Where(fix => stand.AnchorsAt[fix.TimeS] == 5)).ToList();
            return new Vec3(heardByAll.Average(fix => fix.Position.X), heardByAll.Average(fix => fix.Position.Y), 0);
        }
    }

    [Fact]
    public async Task A_site_on_channel_9_runs_on_the_other_chip()
    {
        var nine = UwbChannel.All.Single(channel => channel.Number == 9);

        var run = await Run(TwoPoints with { Channel = nine }, Isotropic);

        Assert.InRange(run.Metrics.AccuracyM, 0, 0.04);
    }

    [Fact]
    public async Task A_site_with_logins_runs_without_its_passwords()
    {
        var site = SiteFile.Read(Paths.Sample("site-v1-service.toml"));

        var run = await Run(site, Isotropic);

        Assert.InRange(run.Metrics.AccuracyM, 0, 0.04);
    }

    [Fact]
    public async Task The_seed_alone_decides_the_result()
    {
        var runs = await Task.WhenAll(Run(TwoPoints, Isotropic), Run(TwoPoints, Isotropic), Run(TwoPoints, Isotropic, seed: 2));

        var fixes = runs.Select(run => run.Campaign.Samples).ToList();
        Assert.Equal(fixes[0], fixes[1]);
        Assert.Equal((runs[0].Outcome.Air, runs[0].Outcome.Ingest), (runs[1].Outcome.Air, runs[1].Outcome.Ingest));
        Assert.Empty(fixes[0].Intersect(fixes[2]));
    }

    [Fact]
    public async Task The_broker_changes_no_digit_of_a_campaign()
    {
        var overMqtt = await Run(TwoPoints, Isotropic);

        Assert.Equal(VirtualRoom.Run(Plan(TwoPoints), Isotropic).Samples, overMqtt.Campaign.Samples);
    }

    [Fact]
    public async Task A_run_reports_progress_and_stops_when_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        List<string> told = [];
        void Tell(string status)
        {
            told.Add(status);
            cancellation.Cancel();
        }

        var plan = Plan(Room);
        var walk = new CampaignWalk(plan, [], (_, _) => { });
        var campaign = new VirtualCampaign(plan, walk, VirtualRoom.Silent with { Status = Tell });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => campaign.RunOverMqttAsync(new Equipment(Isotropic, Isotropic), cancellation.Token));

        Assert.Equal(["simulating stand 1 of 40"], told);
    }

    [Fact]
    public async Task Antennas_too_weak_for_any_fix_are_an_error()
    {
        var weak = new DirectionTable(2, (_, _) => new PulseResponse(0, -30, 1));

        var error = await Assert.ThrowsAsync<InputException>(() => Run(TwoPoints, weak));

        Assert.Contains("no fix", error.Cause, StringComparison.Ordinal);
    }

    private static CampaignPlan Plan(Site site, int seed = 1) => VirtualRoom.Plan(site, durationS: 3.6, seed, repeats: 2);

    private static async Task<Walked> Run(Site site, DirectionTable anchorAntenna, int seed = 1)
    {
        var plan = Plan(site, seed);
        List<SolvedStand> stands = [];
        var walk = new CampaignWalk(plan, [], (take, receptions) => stands.Add(SolvedStand.Of(site, take, receptions)));
        var outcome = await new VirtualCampaign(plan, walk, VirtualRoom.Silent)
            .RunOverMqttAsync(new Equipment(anchorAntenna, Isotropic), TestContext.Current.CancellationToken);
        return new Walked(outcome, stands);
    }

    /// <summary>How x and y of a least-squares fix move with each anchor's range, when the time of sending is unknown.</summary>
    private static Matrix<double> Sensitivity(Vec3 tag) => Matrix<double>.Build.DenseOfRowArrays(
        from anchor in Room.Anchors
        let away = tag - anchor.Position
        select new[] { away.X / away.Length, away.Y / away.Length, 1 }).PseudoInverse().RemoveRow(2);

    private sealed record Walked(SimulatedCampaign Outcome, List<SolvedStand> Stands)
    {
        public Campaign Campaign => Outcome.Campaign;

        public CampaignMetrics Metrics => CampaignMetrics.Of(Campaign.PerStand());
    }

    /// <summary>A take keeps no anchors of its fixes and no counts, so its receptions are solved again.</summary>
    private sealed record SolvedStand(Take Take, Dictionary<double, int> AnchorsAt, EngineCounts Engine)
    {
        public static SolvedStand Of(Site site, Take take, IReadOnlyList<Reception> receptions)
        {
            List<Fix> fixes = [];
            var engine = new PositioningEngine(
                site.SurveyedAnchors(), new EngineOptions { HeightM = site.TagHeightM, Tracking = false }, fixes.Add);
            receptions.ToList().ForEach(reception => engine.Push(reception));
            engine.Flush();
            return new SolvedStand(take, fixes.ToDictionary(fix => fix.TimeS, fix => fix.Anchors.Count), engine.Counts);
        }
    }
}
