using MathNet.Numerics.Statistics;
using Rtls.Campaigns.Sites;
using Rtls.Firmware.Hardware;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;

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

    [Theory]
    [InlineData(-70, 120, 0.01)]
    [InlineData(-102, 310, 0.505)]
    public void Weak_frames_are_noisier_and_more_often_lost(double powerDbm, double noisePs, double lostShare)
    {
        var (time, counts, frame, errorsPs) = (new VirtualTime(), new AirCounts(), new ReceivedFrame(), new List<double>());
        var radio = new VirtualRadio(time, new Air(CentreHz), new Random(1));
        for (int n = 1; n <= 4000; n++)
        {
            time.RunUntil(n * 0.01);
            long ticks = radio.ReadTicks();
            radio.Hear([1], new Link(0, powerDbm), counts);
            time.RunUntil(time.NowS + 0.006);
            if (radio.TryReceive(frame))
            {
                errorsPs.Add((frame.Ticks - ticks) / TicksPerS * 1e12);
            }
        }

        Assert.Equal(1, errorsPs.RootMeanSquare() / noisePs, 0.05);
        Assert.Equal(lostShare, counts.Lost / 4000.0, 0.4 * Math.Min(lostShare, 0.06));
    }

    [Fact]
    public void A_delayed_send_is_truncated_deafens_the_radio_and_can_be_too_late()
    {
        var (time, air) = (new VirtualTime(), new Air(CentreHz));
        var mount = new Mount(new CalibratedAntenna(new DirectionTable(2, (_, _) => default)), default, default);

        // One seed gives both radios the same counter.
        var sender = new VirtualRadio(time, air, new Random(1)) { Mount = mount };
        var twin = new VirtualRadio(time, air, new Random(1)) { Mount = mount };
        air.Listeners.Add(twin);
        long start = ((sender.ReadTicks() / 512) + 1_000_000) * 512;

        Assert.False(sender.TrySendAt([1], sender.ReadTicks() - 100_000));
        Assert.True(sender.TrySendAt([1], start + 511));
        sender.Hear([2], new Link(0, -70), air.Counts);
        time.RunUntil(1);

        var frame = new ReceivedFrame();
        Assert.False(sender.TryReceive(frame));
        Assert.True(twin.TryReceive(frame));
        Assert.InRange(frame.Ticks - start - sender.TransmitDelayTicks, -30, 30);
    }
}
