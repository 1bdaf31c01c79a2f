using MathNet.Numerics.LinearAlgebra;
using Rtls.Campaigns;
using Rtls.Fdtd;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Workflows;

namespace Rtls.Tests.Campaigns;

/// <summary>The prediction has no fitted constant. These sites differ in what the syncs and the deaf master cost.</summary>
public sealed class PredictionTests
{
    private static readonly Site Room = VirtualRoom.Site with { Tags = [VirtualRoom.Site.Tags[0]] };

    private static readonly Dictionary<string, Site> Sites = new()
    {
        ["the paper's room"] = Room,
        ["fast syncs"] = Room with { SyncPeriodMs = 100 },
        ["slow syncs"] = Room with { SyncPeriodMs = 500 },
        ["four anchors"] = Room with { Anchors = [Room.Anchors[0] with { IsMaster = true }, .. Room.Anchors.Skip(1).Take(3)] },
        ["a hall"] = Hall(),
    };

    [Theory]
    [InlineData("the paper's room", false)]
    [InlineData("the paper's room", true)]
    [InlineData("fast syncs", false)]
    [InlineData("slow syncs", false, 0.07)]
    [InlineData("four anchors", false)]
    [InlineData("a hall", false)]
    [InlineData("a hall", true)]
    public void The_prediction_agrees_with_a_virtual_campaign(string site, bool hasPattern, double tolerance = 0.04)
    {
        var plan = VirtualRoom.Plan(Sites[site], durationS: 30, seed: 1, repeats: 1);
        var antenna = hasPattern ? VirtualRoom.Planted : DirectionTable.Isotropic;
        var predicted = new Prediction(plan, new Equipment(antenna, DirectionTable.Isotropic), 0);

        var measured = CampaignMetrics.Of(VirtualRoom.Run(plan, antenna));

        TestContext.Current.TestOutputHelper.WriteLine(
            $"simulated, {site}: {predicted.AccuracyM:F4} m predicted, {measured.AccuracyM:F4} m");
        Assert.Equal(1, predicted.AccuracyM / measured.AccuracyM, tolerance);
        Assert.InRange(
            predicted.Points.Zip(measured.Points, (p, m) => p.Figures.DirectionErrorM.DistanceTo(m.BiasM.Value)).Average(),
            0, 0.015 + (0.25 * predicted.DirectionErrorM));
    }

    [Theory]
    [InlineData(0.036, 0.01)]
    [InlineData(0.036, 0.1)]
    [InlineData(0.2, 0.1)]
    public void The_clocks_error_is_that_of_the_best_estimate_from_the_syncs(double noiseM, double periodS)
    {
        // The posterior variance of a Gaussian process: two crystals' integrated random walks, seen through noisy syncs.
        const double BlinkS = 4;
        double walk = 2 * Math.Pow(0.3e-9 * 2.997e8, 2);
        double Prior(double s, double t) => s > t ? Prior(t, s) : (100 * (1 + (s * t))) + (walk * s * s * ((3 * t) - s) / 6);
        double[] syncsS = [.. Enumerable.Range(0, (int)Math.Round((BlinkS + 0.3) / periodS)).Select(n => (n + 0.5) * periodS)];
        var among = Matrix<double>.Build.Dense(
            syncsS.Length, syncsS.Length, (i, j) => Prior(syncsS[i], syncsS[j]) + (i == j ? noiseM * noiseM : 0));
        var withBlink = Vector<double>.Build.Dense(syncsS.Length, i => Prior(syncsS[i], BlinkS));

        double expectedM = Math.Sqrt(Prior(BlinkS, BlinkS) - (withBlink * among.Cholesky().Solve(withBlink)));

        Assert.Equal(1, SyncNoise.ClockErrorM(noiseM, periodS) / expectedM, 0.01);
    }

    [Fact]
    public void Syncs_too_rare_for_the_prediction_get_a_warning()
    {
        List<string> WarningsAt(int periodMs)
        {
            List<string> warnings = [];
            var plan = VirtualRoom.Plan(Room with { SyncPeriodMs = periodMs }, durationS: 1, seed: 1, repeats: 1);
            PlanPrediction.Of(plan, null, Fidelity.Coarse, VirtualRoom.Silent with { Warn = warnings.Add }, default);
            return warnings.FindAll(warning => warning.Contains("sync"));
        }

        Assert.Empty(WarningsAt(500));
        Assert.Contains("every 1000 ms", Assert.Single(WarningsAt(1000)));
    }

    private static Site Hall()
    {
        (double X, double Y)[] places = [(1, 1), (10, 1), (19, 1), (19, 11), (10, 11), (1, 11), (10, 6)];
        return Room with
        {
            RoomM = new Vec3(20, 12, 5),
            Anchors = [.. places.Select((at, n) => new SiteAnchor(
                $"H{n}", 0xA00 + (ulong)n, new Vec3(at.X, at.Y, 4), new Orientation(50 * n), IsMaster: n == places.Length - 1))],
            Points = [.. Room.Points.Select(p => p with { Position = new Vec3(2.4 * p.Position.X, 2.6 * p.Position.Y, 1.2) })],
        };
    }
}
