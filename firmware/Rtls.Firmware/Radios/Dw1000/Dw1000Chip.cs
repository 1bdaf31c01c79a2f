using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;

namespace Rtls.Firmware.Radios;

/// <summary>The DW1000's row in <see cref="ChipTable"/>.</summary>
internal sealed class Dw1000Chip : Chip
{
    public override string Name => "dw1000";

    public override int[] Channels => new[] { 1, 2, 3, 4, 5, 7 };

    /// <summary>For channel 5 at 6.8 Mbit/s: ranging_ant_ch5 in dw1000-ranging.c of d3s-trento/contiki-uwb.</summary>
    public override int TypicalAntennaDelayTicks => 16436;

    public override Transceiver Open(ISpiBus spi, IResetPin reset, IClock clock, Config config) =>
        new Dw1000(new Dw1000Bus(spi), reset, clock, config);
}
