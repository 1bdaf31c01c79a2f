using Rtls.Firmware.Board;

namespace Rtls.Firmware.Radios;

/// <summary>
/// The DW1000's registers, under the names that its manual gives them. Beside each address are the macros that state it.
/// In this folder, macros and dwt_ functions are those of Decawave's driver (github.com/lab11/dw1000-driver: deca_regs.h,
/// deca_param_types.h, deca_device_api.h and deca_device.c), and "manual" is the DW1000 User Manual, version 2.12.
/// </summary>
internal sealed class Dw1000Bus(ISpiBus spi) : RegisterBus(spi)
{
    public const int DevId = 0x00_0000;         // DEV_ID_ID: model and revision
    public const int SysTime = 0x06_0000;       // SYS_TIME_ID: the counter
    public const int TxFctrl = 0x08_0000;       // TX_FCTRL_ID: format and length of the frame to send
    public const int TxBuffer = 0x09_0000;      // TX_BUFFER_ID
    public const int DxTime = 0x0A_0000;        // DX_TIME_ID: when a delayed send starts
    public const int SysCtrl = 0x0D_0000;       // SYS_CTRL_ID: starts and stops sending and receiving
    public const int SysStatus = 0x0F_0000;     // SYS_STATUS_ID: events
    public const int RxFinfo = 0x10_0000;       // RX_FINFO_ID: a received frame's length and preamble count
    public const int RxBuffer = 0x11_0000;      // RX_BUFFER_ID
    public const int RxFqual = 0x12_0000;       // RX_FQUAL_ID: amplitudes and power
    public const int RxTime = 0x15_0000;        // RX_TIME_ID: timestamp and first path
    public const int TxAntd = 0x18_0000;        // TX_ANTD_ID: antenna delay in sending
    public const int TxPower = 0x1E_0000;       // TX_POWER_ID
    public const int ChanCtrl = 0x1F_0000;      // CHAN_CTRL_ID: channel, pulse rate and preamble code

    // AGC_CTRL_ID: automatic gain control.
    public const int AgcTune1 = 0x23_0004;      // AGC_TUNE1_OFFSET
    public const int AgcTune2 = 0x23_000C;      // AGC_TUNE2_OFFSET
    public const int AgcTune3 = 0x23_0012;      // AGC_TUNE3_OFFSET

    // EXT_SYNC_ID: outside synchronization, and the PLL's lock detector.
    public const int EcCtrl = 0x24_0000;        // EC_CTRL_OFFSET

    // DRX_CONF_ID: the digital receiver.
    public const int DrxTune0b = 0x27_0002;     // DRX_TUNE0b_OFFSET
    public const int DrxTune1a = 0x27_0004;     // DRX_TUNE1a_OFFSET
    public const int DrxTune1b = 0x27_0006;     // DRX_TUNE1b_OFFSET
    public const int DrxTune2 = 0x27_0008;      // DRX_TUNE2_OFFSET
    public const int DrxSfdToc = 0x27_0020;     // DRX_SFDTOC_OFFSET: how long to look for the delimiter
    public const int DrxTune4H = 0x27_0026;     // DRX_TUNE4H_OFFSET

    // RF_CONF_ID: the analogue receiver and transmitter.
    public const int RfRxCtrlH = 0x28_000B;     // RF_RXCTRLH_OFFSET
    public const int RfTxCtrl = 0x28_000C;      // RF_TXCTRL_OFFSET

    // TX_CAL_ID: the transmitter's calibration.
    public const int TcPgDelay = 0x2A_000B;     // TC_PGDELAY_OFFSET: the pulse's width

    // FS_CTRL_ID: the frequency synthesizer.
    public const int FsPllCfg = 0x2B_0007;      // FS_PLLCFG_OFFSET
    public const int FsPllTune = 0x2B_000B;     // FS_PLLTUNE_OFFSET
    public const int FsXtalt = 0x2B_000E;       // FS_XTALT_OFFSET: the crystal's trim

    // OTP_IF_ID: the memory that the factory writes once.
    public const int OtpAddr = 0x2D_0004;       // OTP_ADDR
    public const int OtpCtrl = 0x2D_0006;       // OTP_CTRL
    public const int OtpRdat = 0x2D_000A;       // OTP_RDAT: the word read
    public const int OtpSf = 0x2D_0012;         // OTP_SF: loads trims into their registers

    // LDE_IF_ID: the leading-edge detector, which makes the timestamps.
    public const int LdeCfg1 = 0x2E_0806;       // LDE_CFG1_OFFSET
    public const int LdeRxAntd = 0x2E_1804;     // LDE_RXANTD_OFFSET: antenna delay in receiving
    public const int LdeCfg2 = 0x2E_1806;       // LDE_CFG2_OFFSET
    public const int LdeRepc = 0x2E_2804;       // LDE_REPC_OFFSET

    // PMSC_ID: power management. Its first register is written a byte at a time.
    public const int PmscCtrl0 = 0x36_0000;             // PMSC_CTRL0_OFFSET: the clocks' sources
    public const int PmscClockEnables = PmscCtrl0 + 1;  // _dwt_enableclocks
    public const int PmscSoftReset = PmscCtrl0 + 3;     // PMSC_CTRL0_SOFTRESET_OFFSET

    /// <summary>Needs the system clock on the crystal. The steps are those of _dwt_otpread.</summary>
    public uint ReadOtp(uint address)
    {
        const uint ManualMode = 0x01;   // OTP_CTRL_OTPRDEN, which does not clear itself
        const uint StartRead = 0x02;    // OTP_CTRL_OTPREAD
        Write(OtpAddr, 2, address);
        Write(OtpCtrl, 1, ManualMode | StartRead);
        Write(OtpCtrl, 1, 0);
        return Read(OtpRdat, 4);
    }

    /// <summary>One to three bytes, as few as hold the offset: dwt_writetodevice.</summary>
    protected override byte[] Header(int file, int offset, bool write)
    {
        const int Writing = 0x80, OffsetFollows = 0x40;     // In the first byte
        const int ShortOffsetBits = 7, MoreFollows = 0x80;  // In the second
        int first = (write ? Writing : 0) | file;
        return offset == 0 ? new[] { (byte)first }
            : offset < (1 << ShortOffsetBits) ? new[] { (byte)(first | OffsetFollows), (byte)offset }
            : new[] { (byte)(first | OffsetFollows), (byte)(offset | MoreFollows), (byte)(offset >> ShortOffsetBits) };
    }
}
