namespace Rtls.Simulation.Chips;

/// <summary>The DW3000's registers and tuning. Stated apart from the driver's, so that a slip in either shows.</summary>
internal static class Dw3000Map
{
    public static readonly Dictionary<string, Register> Registers = new()
    {
        ["DEV_ID"] = new(0x00, 0x00, 4, 0xDECA0302),
        ["SYS_CFG"] = new(0x00, 0x10, 4, 0x1188),
        ["SYS_TIME"] = new(0x00, 0x1C, 4),
        ["TX_FCTRL"] = new(0x00, 0x24, 6, 0x1C0C),
        ["DX_TIME"] = new(0x00, 0x2C, 4),
        ["SYS_STATUS"] = new(0x00, 0x44, 6, 0x01800000),
        ["RX_FINFO"] = new(0x00, 0x4C, 4),
        ["RX_STAMP"] = new(0x00, 0x64, 5),
        ["TX_ANTD"] = new(0x01, 0x04, 2, 0x4015),
        ["TX_POWER"] = new(0x01, 0x0C, 4),
        ["CHAN_CTRL"] = new(0x01, 0x14, 4, 0x094E),
        ["DGC_CFG"] = new(0x03, 0x18, 2, 0xF0F5),
        ["DGC_CFG0"] = new(0x03, 0x1C, 4),
        ["DGC_CFG1"] = new(0x03, 0x20, 4),
        ["DGC_LUT_0"] = new(0x03, 0x38, 4),
        ["DGC_LUT_1"] = new(0x03, 0x3C, 4),
        ["DGC_LUT_2"] = new(0x03, 0x40, 4),
        ["DGC_LUT_3"] = new(0x03, 0x44, 4),
        ["DGC_LUT_4"] = new(0x03, 0x48, 4),
        ["DGC_LUT_5"] = new(0x03, 0x4C, 4),
        ["DGC_LUT_6"] = new(0x03, 0x50, 4),
        ["DGC_DBG"] = new(0x03, 0x60, 4),
        ["RX_CAL"] = new(0x04, 0x0C, 4),
        ["RX_CAL_RESI"] = new(0x04, 0x14, 4),
        ["RX_CAL_RESQ"] = new(0x04, 0x1C, 4),
        ["RX_CAL_STS"] = new(0x04, 0x20, 1),
        ["DTUNE0"] = new(0x06, 0x00, 2, 0x101C),
        ["RX_SFD_TOC"] = new(0x06, 0x02, 2, 65),
        ["DTUNE3"] = new(0x06, 0x0C, 4, 0xAF5F584C),
        ["RX_CTRL_HI"] = new(0x07, 0x10, 4),
        ["TX_CTRL_LO"] = new(0x07, 0x18, 4),
        ["RF_TX_CTRL_2"] = new(0x07, 0x1C, 4),
        ["LDO_CTRL"] = new(0x07, 0x48, 4),
        ["LDO_RLOAD"] = new(0x07, 0x51, 1),
        ["PLL_CFG"] = new(0x09, 0x00, 2),
        ["PLL_CAL"] = new(0x09, 0x08, 2, 0x31),
        ["XTAL"] = new(0x09, 0x14, 1),
        ["OTP_ADDR"] = new(0x0B, 0x04, 2),
        ["OTP_CFG"] = new(0x0B, 0x08, 4),
        ["OTP_RDATA"] = new(0x0B, 0x10, 4),
        ["IP_DIAG_1"] = new(0x0C, 0x2C, 4),
        ["IP_DIAG_2"] = new(0x0C, 0x30, 4),
        ["IP_DIAG_3"] = new(0x0C, 0x34, 4),
        ["IP_DIAG_4"] = new(0x0C, 0x38, 4),
        ["IP_DIAG_12"] = new(0x0C, 0x58, 4),
        ["CIA_CONF"] = new(0x0E, 0x00, 4, 0x114015),
        ["SYS_STATE"] = new(0x0F, 0x30, 4),
        ["CLK_CTRL"] = new(0x11, 0x04, 4, 0xF0300200),
        ["SEQ_CTRL"] = new(0x11, 0x08, 4),
        ["BIAS_CTRL"] = new(0x11, 0x1F, 2),
        ["RX_BUFFER"] = new(0x12, 0x00, 1024),
        ["TX_BUFFER"] = new(0x14, 0x00, 1024),
    };

    public static (string Name, ulong Mask, ulong Value)[] GainTable(int channel) =>
    [
        ("DGC_CFG0", ~0UL, 0x10000240),
        ("DGC_CFG1", ~0UL, 0x1B6DA489),
        .. (channel == 5
            ? new ulong[] { 0x1C0FD, 0x1C43E, 0x1C6BE, 0x1C77E, 0x1CF36, 0x1CFB5, 0x1CFF5 }
            : [0x2A8FE, 0x2AC36, 0x2A5FE, 0x2AF3E, 0x2AF7D, 0x2AFB5, 0x2AFB5])
            .Select((value, n) => ($"DGC_LUT_{n}", ~0UL, value)),
    ];

    /// <summary>For 6.8 Mbit/s, 128 symbols, the IEEE delimiter and no scrambled timestamp sequence.</summary>
    public static (string Name, ulong Mask, ulong Value)[] Tuning(int channel) =>
    [
        ("SYS_CFG", 0x3030, 0),
        ("TX_FCTRL", 0xFF00_0000_F400, 0x5400),
        ("CHAN_CTRL", 0x6, 0),
        ("DTUNE0", 0x3, 0),
        ("DTUNE3", ~0UL, 0xAF5F35CC),
        ("DGC_CFG", 0x7E01, 0x6401),
        ("TX_CTRL_LO", 0xFF0000, 0x0E0000),
        ("RF_TX_CTRL_2", ~0UL, channel == 5 ? 0x1C071134UL : 0x1C010034UL),
        ("LDO_RLOAD", ~0UL, 0x14),
        ("PLL_CAL", 0xFF, 0x81),
        .. GainTable(channel),
    ];

    public static ulong PllConfig(int channel) => channel == 5 ? 0x1F3CUL : 0x0F3CUL;
}
