using Rtls.Positioning;

namespace Rtls.Tests.Positioning;

/// <summary>Each scene has 400 blinks, two counter wraps, 8-bit sequence numbers and crystals up to 20 ppm off.</summary>
public sealed class EngineTests
{
    private static readonly EngineOptions Single = new() { HeightM = 1, Tracking = false };
    private static readonly Scene Still = new();

    private static void AssertGood(Scene scene, IEnumerable<Reception> reports, int atLeast)
    {
        var fixes = scene.Locate(reports, Single).Fixes;
        Assert.InRange(fixes.Count, atLeast, 400);
        Assert.InRange(scene.RmsErrorM(fixes), 0, 0.06);
        Assert.All(fixes, fix => Assert.InRange(scene.ErrorM(fix), 0, 0.3));
        Assert.Equal(fixes.Select(fix => fix.TimeS).Order(), fixes.Select(fix => fix.TimeS));
    }

    [Fact]
    public void Without_noise_every_blink_is_found_to_the_counters_resolution()
    {
        var scene = new Scene { NoiseM = 0, Path = t => new Vec3(1 + 0.15 * t, 3 - 0.05 * t, 1) };
        var fixes = scene.Locate(scene.Reports(), Single).Fixes;

        Assert.Equal(400, fixes.Count);
        Assert.InRange(scene.RmsErrorM(fixes), 0, 0.004);
        Assert.All(fixes, fix => Assert.Equal(["a0", "a1", "a2", "a3", "a4"], fix.Anchors));
        Assert.All(fixes, fix => Assert.Equal(Doubts.None, fix.Doubts));
    }

    [Fact]
    public void Host_time_is_not_needed()
    {
        var timed = Still.Locate(Still.Reports(), Single).Fixes;
        var untimed = Still.Locate(Still.Reports().Select(r => r with { HostTimeS = null }), Single).Fixes;

        Assert.Equal(timed.Select(fix => fix.Position), untimed.Select(fix => fix.Position));
        Assert.Equal(39.92, untimed[^1].TimeS, 0.001);
    }

    [Fact]
    public void Batched_and_repeated_reports_give_one_fix_a_blink_at_its_true_time()
    {
        double Delivery(Reception r) => 0.13 * Math.Ceiling(r.HostTimeS.Value / 0.13 + 0.2 * (r.Anchor[1] - '0'))
            - 0.026 * (r.Anchor[1] - '0');
        var reports = Still.Reports().SelectMany(r => new[] { r, r }).Select(r => r with { HostTimeS = 1000 + Delivery(r) });
        var (fixes, counts) = Still.Locate(reports.OrderBy(r => r.HostTimeS), Single);

        Assert.InRange(fixes.Count, 399, 400);
        Assert.InRange(Still.RmsErrorM(fixes), 0, 0.05);
        Assert.Equal(1039.92, fixes[^1].TimeS, 0.01);
        Assert.Equal(0, counts.Late);
        Assert.InRange(counts.Duplicate, 1990, 2000);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    [InlineData(25.6)]
    public void An_anchor_that_lags_far_behind_is_left_out(double lagS)
    {
        List<Reception> reports = [.. Still.Reports().OrderBy(r => r.HostTimeS + (r.Anchor == "a2" ? lagS : 0))];

        AssertGood(Still, reports, 400);

        // Its last reports come after all others, when the engine's time stands still.
        Assert.All(Still.Locate(reports, Single).Fixes[..390], fix => Assert.DoesNotContain("a2", fix.Anchors));
    }

    [Fact]
    public void A_third_of_the_syncs_may_be_lost()
    {
        var random = new Random(2);
        AssertGood(Still, Still.Reports().Where(r => r.Kind == ReceptionKind.Blink || random.Next(3) > 0), 390);
    }

    [Fact]
    public void Syncs_may_be_further_apart_than_the_latency() =>
        AssertGood(Still, Still.Reports().Where(r => r.Kind == ReceptionKind.Blink || r.Sequence % 8 == 0), 370);

    [Fact]
    public void Corrupt_syncs_are_passed_over() => AssertGood(
        Still,
        Still.Reports().Select((r, i) => r.Kind == ReceptionKind.Blink || i % 41 != 40 ? r
            : i % 2 == 0 ? r with { RxTicks = r.RxTicks + 5000 } : r with { TxTicks = r.TxTicks ^ (1L << 37) }),
        398);

    [Fact]
    public void Crystals_may_be_warming_up()
    {
        var scene = new Scene { RampPpmPerS = -0.01 };
        AssertGood(scene, scene.Reports(), 400);
    }

    [Fact]
    public void A_master_may_only_send()
    {
        var scene = new Scene { Master = _ => 4 };
        AssertGood(scene, scene.Reports().Where(r => r.Anchor != "a4"), 400);
    }

    [Theory]
    [InlineData(2, 5.0, 400)]
    [InlineData(2, 16.0, 400)]
    [InlineData(0, 2.0, 392)]
    [InlineData(0, 7.0, 392)]
    [InlineData(0, 12.0, 392)]
    [InlineData(0, 16.8, 390)]
    public void Fixes_go_on_after_a_reboot(int anchor, double jumpS, int atLeast)
    {
        var scene = new Scene { Jump = (a, t) => a == anchor && t > 20 ? jumpS : 0 };
        AssertGood(scene, scene.Reports(), atLeast);
        Assert.Equal(39.92, scene.Locate(scene.Reports(), Single).Fixes[^1].TimeS, 0.01);
    }

    [Fact]
    public void Another_master_takes_over_from_a_silent_one()
    {
        var scene = new Scene { Master = t => t < 20 ? 0 : 3 };
        AssertGood(scene, scene.Reports(), 390);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(17.1)]
    [InlineData(17.3)]
    [InlineData(20)]
    public void Fixes_resume_on_the_hosts_scale_after_an_outage(double lengthS)
    {
        var reports = Still.Reports().Where(r => r.HostTimeS < 10 || r.HostTimeS > 10 + lengthS).ToList();
        var fixes = Still.Locate(reports, Single).Fixes;

        Assert.InRange(fixes.Count, 395 - 10 * lengthS, 401 - 10 * lengthS);
        Assert.All(fixes, fix => Assert.InRange(Still.ErrorM(fix), 0, 0.3));
        Assert.Equal(39.92, fixes[^1].TimeS, 0.01);
    }

    [Fact]
    public void A_fix_depends_on_nothing_after_its_latency()
    {
        var options = new EngineOptions { HeightM = 1 };
        var whole = Still.Locate(Still.Reports(), options).Fixes;
        var cut = Still.Locate(Still.Reports().Where(r => r.HostTimeS <= 20.025), options).Fixes;

        Assert.Equal(
            whole.Where(fix => fix.TimeS < 19.725).Select(fix => fix.Position),
            cut.Where(fix => fix.TimeS < 19.725).Select(fix => fix.Position));
    }

    [Fact]
    public void Waiting_for_the_following_sync_lowers_the_error()
    {
        var scene = new Scene { RampPpmPerS = -0.01 };
        double Error(double latencyS) =>
            scene.RmsErrorM(scene.Locate(scene.Reports(), Single with { LatencyS = latencyS }).Fixes);

        Assert.True(Error(0.3) < 0.8 * Error(0.005));
    }

    [Fact]
    public void Tracking_lowers_the_error_of_a_walking_tag()
    {
        var scene = new Scene { NoiseM = 0.08, Path = t => new Vec3(4 + 3 * Math.Cos(t / 3), 2.2 + 1.5 * Math.Sin(t / 3), 1) };
        double Error(EngineOptions options) => scene.RmsErrorM(scene.Locate(scene.Reports(), options).Fixes);

        Assert.True(Error(Single with { Tracking = true }) < 0.9 * Error(Single));
    }

    [Fact]
    public void A_track_ignores_a_stray_fix_and_follows_a_real_jump()
    {
        var scene = new Scene { Path = t => t is (> 10 and < 10.1) or > 20 ? new Vec3(7, 1, 1) : new Vec3(2, 3, 1) };
        var fixes = scene.Locate(scene.Reports(), Single with { Tracking = true }).Fixes;

        Assert.Equal([10.02, 20.02, 20.12], fixes.Where(f => scene.ErrorM(f) > 0.2).Select(f => Math.Round(f.TimeS, 2)));
        Assert.All(fixes, fix => Assert.Equal(scene.ErrorM(fix) > 0.2, fix.Doubts.HasFlag(Doubts.Inconsistent)));
    }
}
