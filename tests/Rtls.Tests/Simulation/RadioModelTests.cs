using MathNet.Numerics.Statistics;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;

namespace Rtls.Tests.Simulation;

public sealed class RadioModelTests
{
    private const double TicksPerS = 63_897_600_000;
    private const double CentreHz = 6489.6e6;
    private const long Wrap = 1L << 40;

    [Fact]
    public void A_link_adds_both_antennas_to_flight_time_and_free_space_loss()
    {
        // Its face is 100 ps late and 3 dB up; its back is as much early and down.
        var antenna = new CalibratedAntenna(
            new DirectionTable(4, (_, azimuth) => new PulseResponse(500 + (100 * Math.Cos(azimuth)), 3 * Math.Cos(azimuth), 1)));
        Mount here = new(antenna, default, new Orientation(0)), facing = new(antenna, new Vec3(10, 0, 0), new Orientation(180));

        var link = Link.Between(here, facing, CentreHz);

        // Free-space loss is 20 log(d / m) + 20 log(f / MHz) - 27.55 dB, or 68.69 dB here.
        Assert.Equal(33_366 + 200, link.DelayS * 1e12, 1.0);
        Assert.Equal(-14.3 - 68.69 + 6, link.PowerDbm, 0.02);
        Assert.Equal(33_366, Link.Between(here, facing with { Orientation = default }, CentreHz).DelayS * 1e12, 1.0);
    }

    [Fact]
    public void Crystals_wrap_drift_and_wander_as_documented()
    {
        var random = new Random(1);
        var advances = Enumerable.Range(0, 400).Select(_ => new Crystal(random.Fork())).Select(crystal =>
        {
            long[] readings = [crystal.Read(0), crystal.Read(10), crystal.Read(20)];
            Assert.All(readings, reading => Assert.InRange(reading, 0, Wrap - 1));
            return (FirstS: SecondsAfter(0), NextS: SecondsAfter(1));

            double SecondsAfter(int n) => (readings[n + 1] - readings[n] + Wrap) % Wrap / TicksPerS;
        }).ToList();

        // The Allan variance of a random walk in frequency is a third of its diffusion times the interval.
        double allan = advances.Select(advance => (advance.NextS - advance.FirstS) / 10).RootMeanSquare() / Math.Sqrt(2);
        Assert.Equal(1, allan / (0.3e-9 * Math.Sqrt(10 / 3.0)), 0.12);
        Assert.InRange(advances.Max(advance => Math.Abs((advance.FirstS / 10) - 1)), 9e-6, 10.01e-6);
    }

    [Fact]
    public void A_crystal_that_runs_for_hours_takes_no_more_memory()
    {
        var crystal = new Crystal(new Random(1));
        crystal.Read(600);

        long before = GC.GetAllocatedBytesForCurrentThread();
        crystal.Read(7200);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
    }
}
