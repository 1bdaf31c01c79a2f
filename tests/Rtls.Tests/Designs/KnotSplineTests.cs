using Rtls.Antennas.Designs;

namespace Rtls.Tests.Designs;

public sealed class KnotSplineTests
{
    [Theory]
    [InlineData(2, 0, 0)]
    [InlineData(3, 0.3, 0)]
    [InlineData(4, 0.3, -0.01)]
    [InlineData(16, 0.3, -0.01)]
    public void An_open_spline_reproduces_a_polynomial(int count, double square, double cube)
    {
        double Exact(double x) => 5 + x + (square * x * x) + (cube * x * x * x);
        double[] knots = [.. Enumerable.Range(0, count).Select(i => Exact(i))];
        double[] samples = new KnotSpline(count, closed: false).SamplePositive(knots);

        Assert.Equal((8 * (count - 1)) + 1, samples.Length);
        Assert.All(samples, (sample, i) => Assert.Equal(Exact(i / 8.0), sample, 1e-10));
    }

    [Fact]
    public void A_closed_spline_follows_a_sinusoid_within_the_cubic_error_bound()
    {
        static double Exact(double knot) => 2 + Math.Sin((knot * Math.Tau / 16) + 1);
        double[] samples = new KnotSpline(16, closed: true).SamplePositive([.. Enumerable.Range(0, 16).Select(i => Exact(i))]);

        Assert.All(samples, (sample, i) => Assert.Equal(Exact(i / 8.0), sample, 5.0 / 384 * Math.Pow(Math.Tau / 16, 4)));
    }
}
