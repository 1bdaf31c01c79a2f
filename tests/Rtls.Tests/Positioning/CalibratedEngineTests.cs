using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Tests.Positioning;

public sealed class CalibratedEngineTests
{
    private static readonly Scene Walk = new()
    {
        Anchors = Scene.Box,
        NoiseM = 0,
        DurationS = 10,
        Path = t => new Vec3(2 + 0.4 * t, 2 + 0.2 * t, 1),
    };

    private static readonly Calibration Known = new()
    {
        Anchors = Scene.Box.Index().ToDictionary(
            a => a.Item.Id, a => new AnchorDelay(OffsetM(a.Index)) { TowardsM = ray => TowardsM(a.Index, ray) }),
        PowerBiasM = dbm => 0.01 * (dbm + 90),
    };

    private static double OffsetM(int anchor) => 0.2 * (anchor % 3);

    private static double TowardsM(int anchor, Vec3 ray) => 0.1 * Math.Sin(anchor + 2 * Math.Atan2(ray.Y, ray.X));

    private static double DelayM(int anchor, double timeS) =>
        OffsetM(anchor) + TowardsM(anchor, Walk.Path(timeS) - Scene.Box[anchor].Position);

    private static Reception Delayed(Reception report)
    {
        int anchor = report.Anchor[1] - '0';
        double delayM = DelayM(anchor, report.HostTimeS.Value) + 0.03 * anchor;
        return report.Kind == ReceptionKind.Sync
            ? report
            : report with { RxTicks = report.RxTicks + (long)Math.Round(delayM / 0.00469), FirstPathDbm = 3 * anchor - 90 };
    }

    [Fact]
    public void Offsets_patterns_and_power_bias_are_taken_off_blinks()
    {
        double Error(Calibration calibration) => Walk.RmsErrorM(Walk.Locate(
            Walk.Reports().Select(Delayed), new EngineOptions { Tracking = false, Calibration = calibration }).Fixes);

        Assert.InRange(Error(Known), 0, 0.01);
        Assert.InRange(Error(Known with { PowerBiasM = null }), 0.05, 2);
        Assert.InRange(Error(null), 0.05, 2);
    }

    [Fact]
    public void Heard_blinks_have_their_powers_and_no_calibration()
    {
        List<HeardPath> Heard(Calibration calibration)
        {
            List<HeardPath> paths = [];
            var engine = new PositioningEngine(Scene.Box, new EngineOptions { Calibration = calibration }, _ => { })
            {
                OnBlink = blink => paths.AddRange(blink.Paths),
            };
            Walk.Reports().ForEach(report => engine.Push(Delayed(report)));
            return paths;
        }

        Assert.Equal(Heard(null), Heard(Known));
        Assert.Equal(Enumerable.Range(0, 8).Select(n => 3.0 * n - 90), Heard(Known).Select(p => p.PowerDbm.Value).Distinct());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Offsets_and_patterns_are_taken_off_differences(bool tracking)
    {
        List<Fix> fixes = [];
        var engine = new DifferenceEngine(Scene.Box, new EngineOptions { Tracking = tracking, Calibration = Known }, fixes.Add);
        for (int n = 0; n < 2000; n++)
        {
            var (timeS, a, b) = (n / 8 * 0.04, n % 8, (n + 1) % 8);
            double PathM(int anchor) => Walk.Path(timeS).DistanceTo(Scene.Box[anchor].Position) + DelayM(anchor, timeS);
            engine.Push(new RangeDifference(timeS, "tag", $"a{a}", $"a{b}", PathM(b) - PathM(a)));
        }

        Assert.InRange(Walk.RmsErrorM(fixes.Skip(25)), 0, 0.01);
    }

    [Theory]
    [InlineData("-81.250", -81.25f)]
    [InlineData("\"-81,5\"", -81.5f)]
    [InlineData("", null)]
    [InlineData("n/a", null)]
    [InlineData("NaN", null)]
    [InlineData("0", null)]
    public void A_power_is_read_if_it_is_one(string cell, float? dbm)
    {
        using var scratch = new Scratch();
        var report = Assert.Single(RecordingCsv.ReadReceptions(scratch.Write(
            "r.csv", $"anchor,kind,source,seq,rx_ticks,tx_ticks,rx_power_dbm,fp_power_dbm\na,blink,t,1,5,,{cell},{cell}\n")));

        Assert.Equal((dbm, dbm), (report.RxPowerDbm, report.FirstPathDbm));
    }
}
