using MathNet.Numerics.Distributions;
using Rtls.Positioning;

namespace Rtls.Tests.Positioning;

/// <summary>Simulated timestamps through the whole engine, which is told nothing of their noise. Syncs are as noisy.</summary>
public sealed class AccuracyTests
{
    /// <summary>High and low by turns, so that the first four span a volume.</summary>
    private static readonly Anchor[] Hall = Scene.Named(
        new(0, 0, 6), new(12, 0, 0.2), new(12, 10, 6), new(0, 10, 0.2),
        new(0, 0, 0.2), new(12, 0, 6), new(12, 10, 0.2), new(0, 10, 6));

    private static readonly EngineOptions Single = new() { HeightM = 2, Tracking = false };

    private static Scene Tour(int anchors, double noiseM) => new()
    {
        Anchors = Hall[..anchors],
        NoiseM = noiseM,
        DurationS = 200,
        Path = t => new Vec3(6 + 3.5 * Math.Cos(t / 3), 5 + 3 * Math.Sin(t / 4), 2),
    };

    private static List<Fix> Locate(Scene scene, EngineOptions options) => scene.Locate(scene.Reports(), options).Fixes;

    private static void Say(string text) => TestContext.Current.TestOutputHelper.WriteLine(text);

    [Theory]
    [InlineData(4, 2)]
    [InlineData(5, 2)]
    [InlineData(8, 2)]
    [InlineData(4, 3)]
    [InlineData(6, 3)]
    [InlineData(8, 3)]
    public void Single_fixes_meet_the_bound_and_their_ellipses_are_true(int anchors, int dimensions) =>
        Assert.All([0.03, 0.05, 0.1, 0.2], noiseM =>
        {
            var scene = Tour(anchors, noiseM) with { Seed = (int)(1000 * noiseM) + anchors };
            var fixes = Locate(scene, Single with { HeightM = dimensions == 2 ? 2 : null });
            double boundM = Math.Sqrt(fixes.Average(f => Bound.Variance(scene.Anchors, scene.Path(f.TimeS), dimensions, noiseM)));
            double ratio = scene.RmsErrorM(fixes) / boundM, coverage = scene.Coverage(fixes);
            Say($"{anchors} anchors, {dimensions}-D, {noiseM} m: {ratio:F3} of the bound, {coverage:P1} inside");

            Assert.InRange(fixes.Count, 1990, 2000);
            Assert.InRange(ratio, 0.9, 1.1);
            Assert.InRange(coverage, 0.92, 0.98);
        });

    [Theory]
    [InlineData(4, 2)]
    [InlineData(8, 2)]
    [InlineData(8, 3)]
    public void Tracked_fixes_beat_single_ones_and_their_ellipses_are_true(int anchors, int dimensions) =>
        Assert.All([0.03, 0.1, 0.2], noiseM =>
        {
            var scene = Tour(anchors, noiseM);
            var options = Single with { HeightM = dimensions == 2 ? 2 : null };
            var fixes = Locate(scene, options with { Tracking = true });
            double ratio = scene.RmsErrorM(fixes) / scene.RmsErrorM(Locate(scene, options)), coverage = scene.Coverage(fixes);
            Say($"{anchors} anchors, {dimensions}-D, {noiseM} m: {ratio:F3} of single fixes' error, {coverage:P1} inside");

            Assert.InRange(ratio, 0, 0.85);

            // The tour is smoother than any of the motion models, so the ellipses err on the large side.
            Assert.InRange(coverage, 0.92, 0.995);
        });

    [Fact]
    public void A_track_averages_a_resting_tag_and_follows_sharp_starts_and_stops()
    {
        // Ten seconds' rest, then 6 m at 1.5 m/s with no ramp, and so on back and forth.
        static double AlongM(double t) => Math.Clamp(1.5 * (t % 28 - 10), 0, 6) - Math.Clamp(1.5 * (t % 28 - 24), 0, 6);
        var scene = Tour(8, 0.1) with { Path = t => new Vec3(3 + AlongM(t), 4, 2) };
        List<Fix> single = Locate(scene, Single), tracked = Locate(scene, Single with { Tracking = true });
        double resting = scene.RmsErrorM(tracked.Where(fix => fix.TimeS % 14 is > 3 and < 10)) / scene.RmsErrorM(single);
        double moving = scene.RmsErrorM(tracked.Where(fix => fix.TimeS % 14 is < 1 or > 10)) / scene.RmsErrorM(single);
        Say($"Of single fixes' error: {resting:F2} resting, {moving:F2} moving; {scene.Coverage(tracked):P1} inside");

        Assert.InRange(resting, 0, 0.55);
        Assert.InRange(moving, 0, 1);
        Assert.InRange(scene.Coverage(tracked), 0.92, 0.98);
    }

    [Fact]
    public void A_still_tags_lasting_bias_is_not_averaged_out_of_its_covariance()
    {
        var random = new Random(5);
        double[] coverages = [.. Enumerable.Range(0, 100).Select(seed =>
        {
            double[] biasesM = [.. Hall.Select(_ => Normal.Sample(random, 0, 0.08))];
            var scene = Tour(8, 0.03) with { DurationS = 6, Seed = seed, Path = _ => new(4, 4, 2) };
            scene = scene with { ExcessM = (anchor, _) => biasesM[anchor] };
            return scene.Coverage(Locate(scene, Single with { Tracking = true })[30..]);
        })];
        Say($"{coverages.Average():P1} inside");

        // One tag shows the size of the biases with only five degrees of freedom, so F(2, 5) puts the best possible at 86 %.
        Assert.InRange(coverages.Average(), 0.75, 0.98);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(8)]
    public void Obstructed_paths_are_weighted_down_and_more_so_when_a_track_or_their_powers_show_them(int anchors)
    {
        // At any time one anchor is 0.2 to 1.2 m late.
        bool IsBlocked(int anchor, double t) => (int)(t / 2) % anchors == anchor;
        var clear = Tour(anchors, 0.05);
        var scene = clear with { ExcessM = (a, t) => IsBlocked(a, t) ? 0.2 + t * 0.37 % 1 : 0 };
        var withPowers = scene.Reports().Select(r =>
            r with { RxPowerDbm = -80, FirstPathDbm = IsBlocked(r.Anchor[1] - '0', r.HostTimeS.Value) ? -92 : -83 });
        double clearM = clear.RmsErrorM(Locate(clear, Single)), blindM = scene.RmsErrorM(Locate(scene, Single));
        var told = scene.Locate(withPowers, Single).Fixes;
        double trackedM = scene.RmsErrorM(Locate(scene, Single with { Tracking = true }));
        Say($"{anchors} anchors: {clearM:F3} m clear, {blindM:F3} m obstructed, {trackedM:F3} m tracked, "
            + $"{scene.RmsErrorM(told):F3} m with powers");

        // Least squares would be 2 x 0.76 m / anchors off, by the linear model.
        Assert.InRange(blindM, clearM, 0.7 * 1.52 / anchors);
        Assert.InRange(trackedM, 0, 0.75 * blindM);
        Assert.InRange(scene.RmsErrorM(told), clearM, Math.Min(blindM, 1.35 * clearM));
        Assert.InRange(scene.Coverage(told), 0.92, 0.98);
    }

    [Fact]
    public void Powers_that_say_nothing_cost_next_to_nothing()
    {
        var scene = Tour(8, 0.05);
        var random = new Random(4);
        var reports = scene.Reports().Select(r => r with { RxPowerDbm = -80, FirstPathDbm = -80 - random.Next(15) });

        Assert.InRange(scene.RmsErrorM(scene.Locate(reports, Single).Fixes) / scene.RmsErrorM(Locate(scene, Single)), 0.95, 1.05);
    }

    [Fact]
    public void A_track_settles_which_side_of_a_row_of_anchors_a_tag_is_on()
    {
        // The fourth anchor, off the row, is lost for a second. The middle of the site lies on the other side.
        var scene = new Scene
        {
            Anchors = Scene.Named(new(0, 0, 2), new(4, 0, 2), new(9, 0, 2), new(4, 6, 2)),
            Path = _ => new Vec3(4, -2, 2),
            Hears = (anchor, _, t) => anchor != 3 || t is < 20 or > 21,
        };
        var doubted = Locate(scene, Single with { Tracking = true }).FindAll(fix => fix.Doubts.HasFlag(Doubts.Ambiguous));

        Assert.Equal(10, doubted.Count(fix => fix.TimeS is > 20 and < 21));
        Assert.InRange(scene.RmsErrorM(doubted), 0, 0.2);
    }

    [Theory]
    [InlineData(3, 2, 3, 0.03, 700)]
    [InlineData(4, 2, 0, 0.1, 550)]
    [InlineData(4, 3, 3, 0.03, 230)]
    [InlineData(5, 3, 0, 0.03, 0)]
    [InlineData(5, 3, 3, 0.1, 190)]
    [InlineData(6, 3, 0.3, 0.03, 100)]
    [InlineData(6, 3, 1, 0.1, 110)]
    [InlineData(8, 3, 1, 0.05, 900)]
    [InlineData(8, 3, 2, 0.1, 560)]
    public void With_noise_any_layout_is_right_or_doubted(
        int count, int dimensions, double thicknessM, double noiseM, int leastUndoubted)
    {
        var random = new Random(count);
        Vec3 Within(double marginM, double lowM, double highM) => new(
            ContinuousUniform.Sample(random, -marginM, 10 + marginM), ContinuousUniform.Sample(random, -marginM, 8 + marginM),
            ContinuousUniform.Sample(random, lowM, highM));
        int undoubted = 0, wrong = 0;
        for (int trial = 0; trial < 4000; trial++)
        {
            var anchors = Scene.Named([.. Enumerable.Range(0, count).Select(_ => Within(0, 3 - thicknessM, 3))]);
            var tag = Within(3, 0, 5);
            var fix = Bound.Solve(anchors, tag, dimensions, noiseM, random);
            undoubted += fix?.Doubts == Doubts.None ? 1 : 0;
            wrong += fix is { Doubts: Doubts.None } sure && sure.Position.DistanceTo(tag) > 5 * Math.Sqrt(sure.Covariance.Trace)
                ? 1 : 0;
        }

        Say($"{count} anchors {thicknessM} m thick, {dimensions}-D, {noiseM} m: {wrong} wrong of {undoubted} undoubted");
        Assert.InRange(wrong, 0, 12);
        Assert.InRange(undoubted, leastUndoubted, 4000);
    }
}
