using MathNet.Numerics.Distributions;
using Rtls.Positioning;
using Rtls.Positioning.Solving;

namespace Rtls.Tests.Positioning;

public sealed class SolverTests
{
    private readonly Random _random = new(3);

    private static Fix Solve(Anchor[] anchors, Vec3 tag, bool knownHeight, Func<int, double> errorM = null)
    {
        Arrival[] arrivals =
            [.. anchors.Select((a, i) => new Arrival(i, a.Position.DistanceTo(tag) - 17 + (errorM?.Invoke(i) ?? 0), 0.01))];
        return new Solver(new Space(anchors, knownHeight ? tag.Z : null)).Solve(arrivals).Value.ToFix(0, "tag");
    }

    private Vec3 Within(Vec3 low, Vec3 high) => new(
        ContinuousUniform.Sample(_random, low.X, high.X), ContinuousUniform.Sample(_random, low.Y, high.Y),
        ContinuousUniform.Sample(_random, low.Z, high.Z));

    [Theory]
    [InlineData(3, true, 3, 40)]
    [InlineData(4, true, 0, 90)]
    [InlineData(6, true, 3, 160)]
    [InlineData(4, false, 3, 5)]
    [InlineData(5, false, 0, 0)]
    [InlineData(6, false, 0.3, 0)]
    [InlineData(8, false, 3, 110)]
    public void Any_layout_gives_the_right_answer_or_a_doubt(int count, bool knownHeight, double thicknessM, int leastUndoubted)
    {
        int undoubted = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            var anchors = Scene.Named(
                [.. Enumerable.Range(0, count).Select(_ => Within(new(0, 0, 3 - thicknessM), new(10, 8, 3)))]);
            var tag = Within(new(-5, -5, 0), new(15, 13, 5));
            var fix = Solve(anchors, tag, knownHeight);
            Assert.True(fix.Position.DistanceTo(tag) < 0.05 || fix.Doubts != Doubts.None, $"{tag} gave {fix}");
            undoubted += fix.Doubts == Doubts.None ? 1 : 0;
        }

        // Doubting everything would pass so far. It is right only for a height from anchors in one plane.
        Assert.InRange(undoubted, leastUndoubted, 1000);
    }

    [Theory]
    [InlineData(true, 5.991)]
    [InlineData(false, 7.815)]
    public void The_95_percent_ellipse_holds_95_percent_of_the_truths(bool knownHeight, double chiSquare)
    {
        var space = new Space(Scene.Box, knownHeight ? 1 : null);
        int inside = Enumerable.Range(0, 2000).Count(_ =>
        {
            var tag = Within(new(1, 1, 1), new(7, 5, 1));
            var fix = Solve(Scene.Box, tag, knownHeight, _ => Normal.Sample(_random, 0, 0.1));
            var (xx, xy, yy, xz, yz, zz) = fix.Covariance;
            var covariance = new Mat3(new(xx, xy, xz), new(xy, yy, yz), new(xz, yz, zz));
            return (fix.Position - tag).Dot(space.Invert(covariance) * (fix.Position - tag)) < chiSquare;
        });

        Assert.InRange(inside / 2000.0, 0.92, 0.98);
    }

    [Fact]
    public void At_the_centre_of_a_square_the_covariance_is_half_the_range_variance()
    {
        var fix = Solve(Scene.Named(new(0, 0, 1), new(6, 0, 1), new(6, 6, 1), new(0, 6, 1)), new(3, 3, 1), knownHeight: true);

        Assert.Equal(0.005, fix.Covariance.Xx, 6);
        Assert.Equal(0.005, fix.Covariance.Yy, 6);
        Assert.Equal(0, fix.Covariance.Zz);
    }

    [Theory]
    [InlineData(1.5, true)]
    [InlineData(300, true)]
    [InlineData(5, false)]
    [InlineData(-300, false)]
    public void Any_one_gross_error_is_left_out(double errorM, bool knownHeight) => Assert.All(Scene.Box, (bad, index) =>
    {
        var tag = new Vec3(3, 2, 1.4);
        var fix = Solve(Scene.Box, tag, knownHeight, i => i == index ? errorM : 0);
        Assert.InRange(fix.Position.DistanceTo(tag), 0, 0.06);
        Assert.Equal(Scene.Box.Except([bad]).Select(anchor => anchor.Id), fix.Anchors);
    });

    [Fact]
    public void Under_a_ceiling_of_anchors_the_lower_mirror_image_is_given_and_doubted()
    {
        var fix = Solve(Scene.Ceiling, new(3, 2.5, 0.9), knownHeight: false);

        Assert.InRange(fix.Position.DistanceTo(new(3, 2.5, 0.9)), 0, 0.01);
        Assert.True(fix.Doubts.HasFlag(Doubts.Ambiguous));
    }

    [Fact]
    public void Anchors_in_a_row_cannot_tell_the_side()
    {
        var fix = Solve(Scene.Named(new(0, 0, 2), new(3, 0, 2), new(7, 0, 2), new(9, 0, 2)), new(4, 2, 1), knownHeight: true);

        Assert.InRange((fix.Position with { Y = Math.Abs(fix.Position.Y) }).DistanceTo(new(4, 2, 1)), 0, 0.01);
        Assert.True(fix.Doubts.HasFlag(Doubts.Ambiguous));
    }

    [Fact]
    public void A_tag_far_outside_is_imprecise() =>
        Assert.True(Solve(Scene.Box, new(30, 20, 1), knownHeight: true).Doubts.HasFlag(Doubts.Imprecise));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Single_differences_follow_a_tag_and_recover_from_nonsense(bool tracking)
    {
        var scene = new Scene { Path = t => new Vec3(4 + 2 * Math.Cos(t / 2), 3 + 2 * Math.Sin(t / 2), 1.5) };
        List<Fix> fixes = [];
        var engine = new DifferenceEngine(Scene.Box, new EngineOptions { Tracking = tracking }, fixes.Add);
        for (int n = 0; n < 2000; n++)
        {
            var (timeS, a, b) = (n * 0.005, Scene.Box[n % 8], Scene.Box[(n + 1) % 8]);
            double trueM = scene.Path(timeS).DistanceTo(b.Position) - scene.Path(timeS).DistanceTo(a.Position);
            double noiseM = Normal.Sample(_random, 0, timeS is > 3 and < 6 ? 5 : 0.03);
            engine.Push(new RangeDifference(timeS, "tag", a.Id, b.Id, trueM + noiseM));
        }

        engine.Flush();
        var after = fixes.Where(fix => fix.TimeS > 6.9975).ToList();
        Assert.Equal(600, after.Count);
        Assert.InRange(scene.RmsErrorM(after), 0, tracking ? 0.06 : 0.2);

        // Nonsense agrees with itself now and then, so not every wrong fix can be doubted.
        Assert.InRange(fixes.Count(fix => scene.ErrorM(fix) > 1 && fix.Doubts == Doubts.None), 0, 60);
    }
}
