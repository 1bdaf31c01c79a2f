using MathNet.Numerics.Statistics;
using Rtls.Campaigns.Calibrating;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Simulation;
using Rtls.Sites;

namespace Rtls.Tests.Campaigns;

/// <summary>On blinks made from a formula, with no clocks or radios, so that many campaigns can be tried.</summary>
public sealed class DelayFitTests
{
    private static readonly IReadOnlyList<SiteAnchor> Anchors = VirtualRoom.Site.Anchors;
    private static readonly Mounting[] Mountings = [.. Anchors.Select(anchor => new Mounting("stock", anchor.Orientation))];

    /// <param name="extraM">What a path has beyond its length, 4 cm of lasting error, and noise.</param>
    private static Survey Measure(int points, int seed, Func<int, Vec3, double> extraM, Func<int, Vec3, double> powerDbm = null)
    {
        var (random, survey) = (new Random(seed), new Survey(VirtualRoom.Site.SurveyedAnchors()));
        foreach (var (_, point) in VirtualRoom.Scattered(points, random))
        {
            double[] pathsM =
                [.. Anchors.Select((a, n) => a.Position.DistanceTo(point) + extraM(n, point) + (0.04 * random.Gaussian()))];
            for (int blink = 0; blink < 30; blink++)
            {
                double sentM = random.Between(-100, 100);
                survey.Add(point, new HeardBlink(0, "tag", [.. Anchors.Index().Where(_ => random.NextDouble() > 0.1).Select(a =>
                    new HeardPath(
                        a.Item.Name, sentM + pathsM[a.Index] + (0.04 * random.Gaussian()), powerDbm?.Invoke(a.Index, point)))]));
            }
        }

        return survey;
    }

    private static Func<int, Vec3, double> ReallyAt(params (int Anchor, Vec3 Position)[] moves) => (n, point) =>
        moves.Where(move => move.Anchor == n)
            .Sum(move => move.Position.DistanceTo(point) - Anchors[n].Position.DistanceTo(point));

    [Fact]
    public void The_harmonics_obey_the_addition_theorem()
    {
        Vec3 a = new(0.3, -0.5, 0.8), b = new(-0.7, 0.1, 0.4);
        double cos = a.Dot(b) / a.Length / b.Length, before = 1, legendre = cos, expected = 0, total = 0;
        for (int degree = 1; degree <= 8; degree++)
        {
            (expected, total) = (expected + (legendre / degree), total + (1.0 / degree));
            (before, legendre) = (legendre, ((((2 * degree) + 1) * cos * legendre) - (degree * before)) / (degree + 1));
        }

        Assert.Equal(expected / total, Harmonics.At(a).Zip(Harmonics.At(b), (x, y) => x * y).Sum(), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(400)]
    public void The_stated_uncertainty_of_a_pattern_holds_the_truth(double sizePs)
    {
        // Neither a sum of harmonics nor drawn from the fit's prior: a bump, on a slope.
        double DelayPs(Vec3 ray) => sizePs * (Math.Exp(-Math.Pow(Math.Atan2(ray.X, ray.Z) / 0.4, 2)) + (ray.Y / ray.Length));
        List<double> scores = [];
        for (int seed = 0; seed < 12; seed++)
        {
            var fit = new DelayFit(Measure(20, seed, (n, point) =>
                0.2997e-3 * DelayPs(Anchors[n].Orientation.ToBoard(point - Anchors[n].Position))), Mountings);
            double meanPs = fit.Seen("stock").Average(DelayPs);
            scores.AddRange(from ray in fit.Seen("stock")
                            let found = fit.DelayPs("stock", ray)
                            select (found.Value - (DelayPs(ray) - meanPs)) / found.Deviation);
        }

        double held = scores.Average(score => Math.Abs(score) < 2 ? 1 : 0);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"simulated: {held:P1} within two deviations, r.m.s. {scores.RootMeanSquare():F2}");
        Assert.InRange(held, 0.9, 1);
        Assert.InRange(scores.RootMeanSquare(), sizePs == 0 ? 0 : 0.5, 1.25);
    }

    [Fact]
    public void Anchors_delays_are_found_despite_obstructed_paths()
    {
        // The master's is that of a board with no antenna delay set.
        double[] delaysM = [0.3, -0.2, 0, 0.05, 154];
        var luck = new Random(5);
        var obstacles = new Queue<double>(Enumerable.Range(0, 100).Select(_ => luck.NextDouble() < 0.08 ? 0.6 : 0));
        int obstructed = obstacles.Count(extraM => extraM > 0);
        var survey = Measure(20, 1, (n, _) => delaysM[n] + obstacles.Dequeue());

        var fit = new DelayFit(survey, null);

        Assert.All(
            fit.DelaysM.Zip(delaysM), pair => Assert.Equal(pair.Second - delaysM.Average(), pair.First.DelayM.Value, 0.025));
        Assert.InRange(fit.Outliers.Count(), obstructed, obstructed + 2);
        Assert.Equal(0.04, fit.LastingErrorM, 0.01);
        Assert.Empty(fit.Faults);
    }

    [Fact]
    public void A_measured_power_bias_is_recovered()
    {
        var rows = File.ReadLines(Paths.InReferenceData("tdoa/error-samples/power_bias.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse)).ToList();
        var biasM = Enumerable.Range(-99, 20)
            .ToDictionary(dbm => dbm, dbm => rows.Where(r => Math.Abs(r[0] - dbm) < 1).Select(r => r[1]).Median());
        int PowerDbm(int n, Vec3 point) =>
            (int)Math.Clamp(-73 - (25 * Math.Log10(point.DistanceTo(Anchors[n].Position))), -99, -80);

        var fit = new DelayFit(Measure(80, 1, (n, point) => biasM[PowerDbm(n, point)], (n, point) => PowerDbm(n, point)), null);

        // The measured bias rises by 12 cm between these, and falls again above them.
        var curve = fit.ToCalibration(simulated: true).Power;
        Assert.Equal(biasM[-84] - biasM[-93], curve.At(-84) - curve.At(-93), 0.02);
    }

    [Fact]
    public void Swapped_anchors_are_named()
    {
        var survey = Measure(5, 1, ReallyAt((1, Anchors[2].Position), (2, Anchors[1].Position)));

        var error = Assert.Throws<InputException>(() => new DelayFit(survey, Mountings));

        Assert.Contains("'A2' fits the place of 'A3', and 'A3' fits the place of 'A2'.", error.Cause);
    }

    [Theory]
    [InlineData(0, 0.5, -0.6)]
    [InlineData(4, 0.3, 0)]
    [InlineData(2, 0, -2)]
    public void A_mis_surveyed_anchor_is_found_near_its_true_place(int anchor, double dxM, double dyM)
    {
        var truth = Anchors[anchor].Position + new Vec3(dxM, dyM, 0);
        var survey = Measure(20, 2, ReallyAt((anchor, truth)));

        var fault = Assert.Single(SurveyCheck.Run(survey, survey.Paths()));

        Assert.Equal((Anchors[anchor].Name, null), (fault.Anchor, fault.SwappedWith));
        Assert.InRange(double.Hypot(fault.Found.X - truth.X, fault.Found.Y - truth.Y), 0, 0.25);
    }

    [Fact]
    public void A_sound_survey_is_seldom_doubted()
    {
        int doubted = Enumerable.Range(0, 100).Count(seed =>
        {
            var luck = new Random(~seed);
            var survey = Measure(3 + (seed % 10), seed, (_, _) => luck.NextDouble() < 0.04 ? luck.Between(0.2, 0.6) : 0);
            return SurveyCheck.Run(survey, survey.Paths()).Count > 0;
        });

        TestContext.Current.TestOutputHelper.WriteLine($"simulated: {doubted} of 100");
        Assert.InRange(doubted, 0, 3);
    }
}
