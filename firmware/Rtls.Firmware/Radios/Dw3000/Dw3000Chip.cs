using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;

namespace Rtls.Firmware.Radios;

/// <summary>The DW3000's row in <see cref="ChipTable"/>.</summary>
internal sealed class Dw3000Chip : Chip
{
    public override string Name => "dw3000";

    public override int[] Channels => new[] { 5, 9 };

    /// <summary>TX_ANT_DLY and RX_ANT_DLY in the driver's example ex_06a_ss_twr_initiator.</summary>
    public override int TypicalAntennaDelayTicks => 16385;

    public override Transceiver Open(ISpiBus spi, IResetPin reset, IClock clock, Config config) =>
        new Dw3000(new Dw3000Bus(spi), reset, clock, config);
}
