namespace Rtls.Simulation.Chips;

/// <summary>The DW1000's registers and tuning. Stated apart from the driver's, so that a slip in either shows.</summary>
internal static class Dw1000Map
{
    public static readonly Dictionary<string, Register> Registers = new()
    {
        ["DEV_ID"] = new(0x00, 0, 4, 0xDECA0130),
        ["SYS_TIME"] = new(0x06, 0, 5),
        ["TX_FCTRL"] = new(0x08, 0, 5, 0x0015400C),
        ["TX_BUFFER"] = new(0x09, 0, 1024),
        ["DX_TIME"] = new(0x0A, 0, 5),
        ["SYS_CTRL"] = new(0x0D, 0, 4),
        ["SYS_STATUS"] = new(0x0F, 0, 5, 0x00800002),
        ["RX_FINFO"] = new(0x10, 0, 4),
        ["RX_BUFFER"] = new(0x11, 0, 1024),
        ["STD_NOISE"] = new(0x12, 0, 2),
        ["FP_AMPL2"] = new(0x12, 2, 2),
        ["FP_AMPL3"] = new(0x12, 4, 2),
        ["CIR_PWR"] = new(0x12, 6, 2),
        ["RX_STAMP"] = new(0x15, 0, 5),
        ["FP_AMPL1"] = new(0x15, 7, 2),
        ["TX_ANTD"] = new(0x18, 0, 2),
        ["TX_POWER"] = new(0x1E, 0, 4, 0x1E080222),
        ["CHAN_CTRL"] = new(0x1F, 0, 4, 0x55),
        ["AGC_TUNE1"] = new(0x23, 0x04, 2),
        ["AGC_TUNE2"] = new(0x23, 0x0C, 4),
        ["AGC_TUNE3"] = new(0x23, 0x12, 2),
        ["EC_CTRL"] = new(0x24, 0x00, 4),
        ["DRX_TUNE0b"] = new(0x27, 0x02, 2),
        ["DRX_TUNE1a"] = new(0x27, 0x04, 2),
        ["DRX_TUNE1b"] = new(0x27, 0x06, 2),
        ["DRX_TUNE2"] = new(0x27, 0x08, 4),
        ["DRX_SFDTOC"] = new(0x27, 0x20, 2, 4161),
        ["DRX_TUNE4H"] = new(0x27, 0x26, 2),
        ["RF_RXCTRLH"] = new(0x28, 0x0B, 1),
        ["RF_TXCTRL"] = new(0x28, 0x0C, 4),
        ["TC_PGDELAY"] = new(0x2A, 0x0B, 1),
        ["FS_PLLCFG"] = new(0x2B, 0x07, 4),
        ["FS_PLLTUNE"] = new(0x2B, 0x0B, 1),
        ["FS_XTALT"] = new(0x2B, 0x0E, 1, 0x60),
        ["OTP_ADDR"] = new(0x2D, 0x04, 2),
        ["OTP_CTRL"] = new(0x2D, 0x06, 2),
        ["OTP_RDAT"] = new(0x2D, 0x0A, 4),
        ["OTP_SF"] = new(0x2D, 0x12, 1),
        ["LDE_CFG1"] = new(0x2E, 0x0806, 1, 0x6C),
        ["LDE_RXANTD"] = new(0x2E, 0x1804, 2),
        ["LDE_CFG2"] = new(0x2E, 0x1806, 2),
        ["LDE_REPC"] = new(0x2E, 0x2804, 2),
        ["PMSC_CTRL0"] = new(0x36, 0x00, 4, 0xF0300200),
    };

    /// <summary>For 6.8 Mbit/s, 64 MHz pulses and 128 symbols. Bits on which the vendor's drivers differ are masked.</summary>
    public static (string Name, ulong Mask, ulong Value)[] Tuning(int channel, int code) =>
    [
        ("TX_FCTRL", 0x3F6000, 0x164000),
        ("CHAN_CTRL", 0x3E0000, 0x080000),
        ("FS_PLLCFG", ~0UL, channel switch { 1 => 0x09000407, 2 or 4 => 0x08400508, 3 => 0x08401009, _ => 0x0800041D }),
        ("FS_PLLTUNE", ~0UL, channel switch { 1 => 0x1E, 2 or 4 => 0x26, 3 => 0x56, _ => 0xBE }),
        ("FS_XTALT", 0xE0, 0x60),
        ("RF_RXCTRLH", ~0UL, channel is 4 or 7 ? 0xBCUL : 0xD8UL),
        ("RF_TXCTRL", 0xFFFFFC,
            channel switch { 1 => 0x5C40, 2 => 0x45CA0, 3 => 0x86CC0, 4 => 0x45C80, 5 => 0x1E3FE0, _ => 0x1E7DE0 }),
        ("TC_PGDELAY", channel == 5 ? 0x80 : ~0UL,
            channel switch { 1 => 0xC9, 2 => 0xC2, 3 => 0xC5, 4 => 0x95, 5 => 0x80, _ => 0x93 }),
        ("AGC_TUNE1", ~0UL, 0x889B),
        ("AGC_TUNE2", ~0UL, 0x2502A907),
        ("AGC_TUNE3", 0xFF9F, 0x0015),
        ("DRX_TUNE0b", ~0UL, 0x0001),
        ("DRX_TUNE1a", ~0UL, 0x008D),
        ("DRX_TUNE1b", ~0UL, 0x0020),
        ("DRX_TUNE2", ~0UL, 0x313B006B),
        ("DRX_TUNE4H", ~0UL, 0x0028),
        ("LDE_CFG1", 0x1F, 13),
        ("LDE_CFG2", ~0UL, 0x0607),
        ("LDE_REPC", ~0UL,
            code switch { 9 => 0x28F4, 10 or 17 => 0x3332, 11 => 0x3AE0, 12 => 0x3D70, 20 => 0x47AE, _ => 0x35C2 }),
    ];

    public static bool Allows(int channel, int code) =>
        channel is 4 or 7 ? code is >= 17 and <= 20 : channel is >= 1 and <= 5 && code is >= 9 and <= 12;
}
