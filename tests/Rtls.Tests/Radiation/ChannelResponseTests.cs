using System.Numerics;
using Rtls.Rf.Radiation;

namespace Rtls.Tests.Radiation;

public sealed class ChannelResponseTests
{
    private static readonly UwbChannel Five = UwbChannel.All.Single(channel => channel.Number == 5);
    private static readonly Sphere Sphere = new(12);

    private static Complex Delay(double hz, double ps) => Complex.FromPolarCoordinates(1, -2 * Math.PI * hz * ps * 1e-12);

    private static ChannelResponse Of(Func<double, int, Complex> field) => new(
        new FarField([.. Five.FrequenciesHz.Select(hz =>
            new Pattern(hz, Sphere, [.. Enumerable.Range(0, Sphere.Count).Select(n =>
                new Polarized(0.6 * field(hz, n), 0.8 * field(hz, n)))], 1))]),
        Five);

    [Fact]
    public void A_displaced_point_antenna_delays_by_its_displacement_and_distorts_nothing()
    {
        double DelayPs(int n) => 300 - (100 * Math.Sin(Sphere.PolarRad(n)) * Math.Sin(Sphere.AzimuthRad(n)));

        var response = Of((hz, n) => 2 * Delay(hz, DelayPs(n)));

        Assert.All(Enumerable.Range(0, Sphere.Count), n =>
        {
            Assert.Equal(DelayPs(n), response.Towards(n).DelayPs, 0.5);
            Assert.Equal(DelayPs(n), response.GroupDelayPs(n), 1e-6);
            Assert.Equal(20 * Math.Log10(2), response.Towards(n).GainDbi, 1e-9);
            Assert.Equal(1, response.Towards(n).Fidelity, 1e-4);
        });
        Assert.Equal(200, response.HorizonDelaySpreadPs, 0.5);
        Assert.Equal(200, response.Table.Towards(5, 0, 0).DelayPs, 0.5);
    }

    [Fact]
    public void The_leading_edge_belongs_to_the_first_path_though_an_echo_is_stronger()
    {
        // At whole pulse lengths apart, raised cosines are orthogonal.
        var pulse = Of((hz, _) => (0.9 * Delay(hz, 0)) + Delay(hz, 8000)).Towards(0);

        Assert.InRange(pulse.DelayPs, -100, 200);
        Assert.Equal(1 / Math.Sqrt(1.81), pulse.Fidelity, 0.01);
    }

    [Fact]
    public void The_mean_over_the_sphere_is_exact_for_smooth_patterns() =>
        Assert.Equal(
            1.0 / 5, Sphere.Mean(n => Math.Pow(Math.Sin(Sphere.PolarRad(n)) * Math.Cos(Sphere.AzimuthRad(n)), 4)), 1e-12);

    [Fact]
    public void The_upright_cut_runs_from_z_over_y()
    {
        foreach (var (angleDeg, n) in Sphere.Cut(CutPlane.Upright))
        {
            Assert.Equal(double.SinPi(angleDeg / 180), Math.Cos(Sphere.PolarRad(n)), 1e-9);
            Assert.Equal(double.CosPi(angleDeg / 180), Math.Sin(Sphere.PolarRad(n)) * Math.Cos(Sphere.AzimuthRad(n)), 1e-9);
        }
    }
}
