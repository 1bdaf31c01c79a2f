using Rtls.Firmware.Radios;
using Rtls.Simulation;
using Rtls.Simulation.Chips;
using Rtls.Tests.Firmware;

namespace Rtls.Tests.Simulation;

/// <summary>Each rule of the models bites: the driver is made to break it, by losing one of its transfers.</summary>
public sealed class ChipRuleTests
{
    private static readonly byte[] Blink = Bench.Blink(7);

    [Theory]
    [InlineData("Dw1000", 4_000_000, false, "SPI too fast for the system clock")]
    [InlineData("Dw3000", 8_000_000, false, "SPI too fast for the system clock")]
    [InlineData("Dw1000", 2_000_000, true, "SPI before the chip has started")]
    [InlineData("Dw3000", 2_000_000, true, "SPI before the chip has started")]
    public void A_hasty_host_cannot_start_the_chip(string chip, int hertz, bool skipsSleep, string rule)
    {
        var rig = new Rig(chip) { StuckHertz = hertz, SkipsSleep = skipsSleep };

        Assert.Throws<RadioException>(rig.Start);

        Assert.Contains(rule, rig.Model.Violations);
    }

    [Theory]
    [InlineData("ED060080", "reception without the microcode")]
    [InlineData("F60103", "microcode load on the wrong clocks")]
    [InlineData("F603E0", "reception after an error without a receiver reset")]
    public void A_DW1000_gives_a_wrong_timestamp_without_a_step(string lost, string rule)
    {
        var rig = new Rig("Dw1000") { Loses = lost }.Start();
        rig.Damage();
        Assert.False(rig.Driver.TryReceive(rig.Frame));

        long ticks = rig.Hear(Blink);

        Assert.True(rig.Driver.TryReceive(rig.Frame));
        Assert.Equal(Dw1000Model.SpoiledTicks, rig.Frame.Ticks - ticks, 40.0);
        Assert.Contains(rule, rig.Model.Violations);
    }

    [Fact]
    public void The_microcode_needs_time_to_load()
    {
        var frontEnd = new RadioFrontEnd(new VirtualTime(), new Air(1), new Random(1));
        var chip = new Dw1000Model(() => 1, new Random(1)) { FrontEnd = frontEnd };
        chip.SetSpeed(2_000_000);

        foreach (byte[] transfer in new[] { "B60103", "ED060080", "B60002" }.Select(Convert.FromHexString))
        {
            chip.Transfer(transfer, new byte[transfer.Length]);
        }

        Assert.Equal(["microcode load cut short"], chip.Violations);
    }

    [Theory]
    [InlineData("Dw1000", "EB07", "FS_PLLCFG is mistuned")]
    [InlineData("Dw1000", "E708", "DRX_TUNE2 is mistuned")]
    [InlineData("Dw1000", "EE8450", "LDE_REPC is mistuned")]
    [InlineData("Dw3000", "C043", "SYS_CFG is mistuned")]
    [InlineData("Dw3000", "C6E0", "DGC_LUT_0 is mistuned")]
    [InlineData("Dw3000", "CC08", "RX_SFD_TOC is mistuned")]
    public void A_mistuned_chip_hears_nothing(string chip, string lost, string rule)
    {
        var rig = new Rig(chip) { Loses = lost }.Start();

        rig.Hear(Blink);

        Assert.False(rig.Driver.TryReceive(rig.Frame));
        Assert.Equal([rule], rig.Model.Violations);
    }

    [Theory]
    [InlineData("92", "PLL does not lock")]
    [InlineData("CF22", "fails its calibration")]
    public void A_DW3000_does_not_start_without_a_step(string lost, string fault) =>
        Assert.Contains(fault, Assert.Throws<RadioException>(new Rig("Dw3000") { Loses = lost }.Start).Message);

    [Theory]
    [InlineData("Dw1000", "8D40")]
    [InlineData("Dw3000", "81")]
    public void A_late_send_that_is_not_cancelled_waits_for_the_counter_to_come_round(string chip, string switchOff)
    {
        var rig = new Rig(chip, role: Rtls.Firmware.Settings.Role.Tag) { Loses = switchOff }.Start();

        Assert.False(rig.Driver.TrySendAt(Blink, rig.Driver.ReadTicks()));

        rig.Pass(17.1);
        Assert.Equal(0, rig.Air.Counts.Frames);
        rig.Pass(0.2);
        Assert.Equal(1, rig.Air.Counts.Frames);
        Assert.Equal(["a start while the transceiver is on"], rig.Model.Violations);
    }

    [Fact]
    public void A_DW1000_loses_delayed_sends_on_the_automatic_clock_and_the_driver_notices()
    {
        var rig = new Rig("Dw1000") { Loses = "B620" }.Start();

        Assert.Throws<RadioException>(() =>
        {
            for (int n = 0; n < 4; n++)
            {
                rig.Driver.TrySendAt(Blink, rig.Driver.ReadTicks() + (50 * RadioTicks.PerMillisecond));
                rig.Pass(0.2);
            }
        });

        Assert.Equal((0, 4u, 4u), (rig.Air.Counts.Frames, rig.Driver.Sends, rig.Driver.LateSends));
        Assert.Equal(["a delayed send on the automatic clock"], rig.Model.Violations);
    }

    [Fact]
    public void A_DW3000_repeats_its_time_until_something_is_written()
    {
        var rig = new Rig("Dw3000").Start();
        Assert.NotEqual(rig.Driver.ReadTicks(), rig.Driver.ReadTicks());

        rig.Loses = "C11000";

        Assert.Equal(rig.Driver.ReadTicks(), rig.Driver.ReadTicks());
    }
}
