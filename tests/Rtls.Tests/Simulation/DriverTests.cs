using MathNet.Numerics.Statistics;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;
using Rtls.Tests.Firmware;

namespace Rtls.Tests.Simulation;

/// <summary>The firmware's drivers against the models of the chips.</summary>
public sealed class DriverTests
{
    /// <summary>Five deviations of the timestamps' noise.</summary>
    private const int NoiseTicks = 40;

    private static readonly byte[] Blink = Bench.Blink(7);

    public static TheoryData<string> Chips => [.. ChipTable.Names];

    /// <summary>Every sender and receiver, on every channel that both have.</summary>
    public static TheoryData<string, string, int> Pairs =>
    [
        .. from sender in ChipTable.All
           from receiver in ChipTable.All
           from channel in sender.Channels.Intersect(receiver.Channels)
           select (sender.Name, receiver.Name, channel),
    ];

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_delayed_send_leaves_at_its_truncated_start_plus_the_antenna_delay(string from, string to, int channel)
    {
        var sender = new Rig(from, channel).Start();
        var receiver = new Rig(to, channel, sender).Start();
        long start = (sender.Driver.ReadTicks() + (50 * RadioTicks.PerMillisecond)) & RadioTicks.DelayedSendMask;
        double leavesS = sender.Time.NowS
            + sender.Model.FrontEnd.SecondsUntil(start + sender.Driver.TransmitDelayTicks, sender.Time.NowS);

        Assert.True(sender.Driver.TrySendAt(Blink, start + 511));
        sender.Hear(Blink);
        sender.Pass(0.06);

        Assert.True(receiver.Driver.TryReceive(receiver.Frame));
        Assert.Equal(Blink, receiver.Frame.Bytes[..receiver.Frame.Length]);
        Assert.InRange(receiver.Frame.Ticks - receiver.Model.FrontEnd.Ticks(leavesS), -NoiseTicks, NoiseTicks);
        Assert.False(sender.Driver.TryReceive(sender.Frame)); // It was deaf while it waited,
        sender.Hear(Blink);
        Assert.True(sender.Driver.TryReceive(sender.Frame)); // and listens afterwards.
        Assert.Empty(sender.Model.Violations.Concat(receiver.Model.Violations));
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void A_send_of_any_lateness_either_leaves_on_time_or_is_refused_and_the_radio_listens_again(string chip)
    {
        var rig = new Rig(chip).Start();
        int refused = 0, tries = 0;

        // Steps of 8 µs pass through the warning, the window without one, and success.
        for (long leadUs = 3000; leadUs < 6000; leadUs += 8, tries++)
        {
            long sentBefore = rig.Air.Counts.Frames, missedBefore = rig.Air.Counts.MissedWhileBusy;
            bool armed = rig.Driver.TrySendAt(Blink, rig.Driver.ReadTicks() + (leadUs * RadioTicks.PerMillisecond / 1000));
            rig.Pass(0.01);
            rig.Hear(Blink);
            _ = rig.Driver.TryReceive(rig.Frame);
            refused += armed ? 0 : 1;
            Assert.Equal((sentBefore + (armed ? 1 : 0), missedBefore), (rig.Air.Counts.Frames, rig.Air.Counts.MissedWhileBusy));
        }

        Assert.InRange(refused, 1, tries - 1);
        Assert.Equal(((uint)tries, (uint)refused), (rig.Driver.Sends, rig.Driver.LateSends));
        Assert.Empty(rig.Model.Violations);
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void After_a_damaged_frame_the_next_timestamp_is_true(string chip)
    {
        var rig = new Rig(chip).Start();
        rig.Damage();
        Assert.False(rig.Driver.TryReceive(rig.Frame));

        long ticks = rig.Hear(Blink);

        Assert.True(rig.Driver.TryReceive(rig.Frame));
        Assert.InRange(rig.Frame.Ticks - ticks, -NoiseTicks, NoiseTicks);
        Assert.Equal(1u, rig.Driver.ReceiveErrors);
        Assert.Empty(rig.Model.Violations);
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void A_frame_that_a_send_overtakes_is_counted(string chip)
    {
        var rig = new Rig(chip).Start();
        rig.Hear(Blink);

        rig.Driver.Send(Blink);

        Assert.False(rig.Driver.TryReceive(rig.Frame));
        Assert.Equal(1u, rig.Driver.ReceiveErrors);
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void Powers_are_read_back_and_a_long_frame_keeps_its_length_in_seven_transfers(string chip)
    {
        var rig = new Rig(chip).Start();
        foreach (double powerDbm in new[] { -68.5, -77.25, -84, -88.8 })
        {
            rig.Hear([.. Blink, .. new byte[115]], powerDbm);
            long before = rig.Model.Transfers;

            Assert.True(rig.Driver.TryReceive(rig.Frame));

            Assert.Equal((7, 125), (rig.Model.Transfers - before, rig.Frame.Length));
            Assert.Equal(powerDbm, rig.Frame.PowerCentiDbm / 100.0, 0.2);
            Assert.Equal(powerDbm, rig.Frame.FirstPathCentiDbm / 100.0, 0.05);
        }
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void Receiving_and_sending_allocate_nothing(string chip)
    {
        var rig = new Rig(chip).Start();

        // Every transfer is answered with the model's status after a frame is sent and a good one has come.
        byte[] answer = null;
        rig.Driver.TrySendAt(Blink, rig.Driver.ReadTicks() + (50 * RadioTicks.PerMillisecond));
        rig.Pass(0.06);
        rig.Hear(Blink);
        rig.StandIn = (sent, received) =>
        {
            rig.Model.Transfer(sent, received);
            answer ??= [.. received];
        };
        rig.Driver.TryReceive(rig.Frame);
        rig.StandIn = (_, received) => answer.AsSpan(0, Math.Min(answer.Length, received.Length)).CopyTo(received);
        Assert.True(Work());

        long before = GC.GetAllocatedBytesForCurrentThread();
        bool worked = Work();

        Assert.Equal((before, true), (GC.GetAllocatedBytesForCurrentThread(), worked));

        bool Work() => rig.Driver.TryReceive(rig.Frame) && rig.Driver.TrySendAt(Blink, rig.Driver.ReadTicks());
    }

    [Fact]
    public void The_logarithm_agrees_with_the_real_one()
    {
        for (double energy = 1; energy < 1e14; energy *= 1.037)
        {
            Assert.Equal((10 * Math.Log10(energy / 121 / 121)) - 121.74, Decibels.Power(energy, 121, -12174) / 100.0, 0.04);
        }

        Assert.Equal(ReceivedFrame.NoPower, Decibels.Power(0, 121, 0));
        Assert.Equal(ReceivedFrame.NoPower, Decibels.Power(5, 0, 0));
    }

    [Fact]
    public void The_factory_trims_are_applied_and_a_chip_without_them_gets_the_vendors_defaults()
    {
        Rig old = new("Dw1000"), recent = new("Dw3000", 9);
        (old.Model.Otp[0x04], old.Model.Otp[0x1E]) = (0x8888_8888, 0x0113);
        (recent.Model.Otp[0x04], recent.Model.Otp[0x05], recent.Model.Otp[0x0A]) = (1, 1, 0x0015_0000);
        (recent.Model.Otp[0x1E], recent.Model.Otp[0x20]) = (0x29, 0x1000_0240);

        Assert.Equal((0x73ul, 0x02ul), (old.Start().Model.Registers["FS_XTALT"], old.Model.Registers["OTP_SF"]));
        Assert.Equal((0x29ul, 0x15ul), (recent.Start().Model.Registers["XTAL"], recent.Model.Registers["BIAS_CTRL"]));
        Assert.Empty(old.Model.Violations.Concat(recent.Model.Violations));
        Assert.Equal(0x70ul, new Rig("Dw1000").Start().Model.Registers["FS_XTALT"]);
        Assert.Equal(0x2Eul, new Rig("Dw3000").Start().Model.Registers["XTAL"]);
    }

    [Fact]
    public void The_wrong_chip_is_named_by_its_id()
    {
        var rig = new Rig("Dw3000");
        var driver = Chip.Dw1000.Open(rig, rig.Model, rig, new Config());

        Assert.StartsWith("Expected a DW1000, but its id reads DECA0302.", Assert.Throws<RadioException>(driver.Start).Message);
    }

    [Theory]
    [InlineData(-70, 120, 0.01)]
    [InlineData(-102, 310, 0.505)]
    public void Weak_frames_are_noisier_and_more_often_lost(double powerDbm, double noisePs, double lostShare)
    {
        var (rig, errorsPs) = (new Rig("Dw1000").Start(), new List<double>());
        for (int n = 0; n < 4000; n++)
        {
            long ticks = rig.Hear(Blink, powerDbm);
            if (rig.Driver.TryReceive(rig.Frame))
            {
                errorsPs.Add((rig.Frame.Ticks - ticks) * 1e9 / RadioTicks.PerMillisecond);
            }
        }

        Assert.Equal(1, errorsPs.RootMeanSquare() / noisePs, 0.05);
        Assert.Equal(lostShare, rig.Air.Counts.Lost / 4000.0, 0.4 * Math.Min(lostShare, 0.06));
        Assert.Equal(rig.Air.Counts.Damaged, rig.Driver.ReceiveErrors);
    }
}
