using Rtls.Firmware.Board;

namespace Rtls.Firmware.Radios;

/// <summary>
/// The DW3000's registers, under the names that its vendor's driver gives them. Beside each address is the macro that states it.
/// In this folder, macros and dwt_ functions are those of that driver (github.com/Makerfabs/Makerfabs-ESP32-UWB-DW3000,
/// Dw3000/src), less any _BIT_MASK. "Later driver" is Qorvo's, in github.com/br101/dw3000-decadriver-source, and "manual" is the
/// DW3000 Family User Manual, version 1.1, as a third party has transcribed it.
/// </summary>
internal sealed class Dw3000Bus(ISpiBus spi) : RegisterBus(spi)
{
    public const int DevId = 0x00_0000;         // DEV_ID_ID: model and revision
    public const int SysCfg = 0x00_0010;        // SYS_CFG_ID: the kind of frame
    public const int SysTime = 0x00_001C;       // SYS_TIME_ID: the counter
    public const int TxFctrl = 0x00_0024;       // TX_FCTRL_ID: format and length of the frame to send
    public const int FinePlen = 0x00_0029;      // TX_FCTRL_HI_ID + 1: a preamble of unusual length
    public const int DxTime = 0x00_002C;        // DX_TIME_ID: when a delayed send starts
    public const int SysStatus = 0x00_0044;     // SYS_STATUS_ID: events
    public const int RxFinfo = 0x00_004C;       // RX_FINFO_ID: a received frame's length
    public const int RxTime = 0x00_0064;        // RX_TIME_0_ID: its timestamp
    public const int TxAntd = 0x01_0004;        // TX_ANTD_ID: antenna delay in sending
    public const int TxPower = 0x01_000C;       // TX_POWER_ID
    public const int ChanCtrl = 0x01_0014;      // CHAN_CTRL_ID: channel, delimiter and preamble code

    // The receiver's gain control.
    public const int DgcCfg = 0x03_0018;        // DGC_CFG_ID
    public const int DgcCfg0 = 0x03_001C;       // DGC_CFG0_ID
    public const int DgcCfg1 = 0x03_0020;       // DGC_CFG1_ID
    public const int DgcLut0 = 0x03_0038;       // DGC_LUT_0_CFG_ID: the first of seven words
    public const int DgcDecision = 0x03_0063;   // The later driver's DGC_DBG_ID + 3: the step chosen for a frame

    // The receiver's calibration.
    public const int RxCalCfg = 0x04_000C;      // RX_CAL_CFG_ID
    public const int RxCalCompDly = 0x04_000E;  // RX_CAL_CFG_ID + 2
    public const int RxCalResI = 0x04_0014;     // RX_CAL_RESI_ID: the result in phase
    public const int RxCalResQ = 0x04_001C;     // RX_CAL_RESQ_ID: and in quadrature
    public const int RxCalSts = 0x04_0020;      // RX_CAL_STS_ID

    // The digital receiver.
    public const int Dtune0 = 0x06_0000;        // DTUNE0_ID
    public const int RxSfdToc = 0x06_0002;      // DTUNE0_ID + 2: how long to look for the delimiter
    public const int Dtune3 = 0x06_000C;        // DTUNE3_ID: the threshold for a preamble

    // The analogue parts, their regulators, and the frequency synthesizer.
    public const int RxCtrlHi = 0x07_0010;      // RX_CTRL_HI_ID
    public const int TxCtrlLoByte2 = 0x07_001A; // TX_CTRL_LO_ID + 2; the manual's RF_TX_CTRL_1
    public const int TxCtrlHi = 0x07_001C;      // TX_CTRL_HI_ID; the manual's RF_TX_CTRL_2
    public const int LdoCtrl = 0x07_0048;       // LDO_CTRL_ID: switches regulators on
    public const int LdoRload = 0x07_0051;      // LDO_RLOAD_ID + 1
    public const int PllCfg = 0x09_0000;        // PLL_CFG_ID
    public const int PllCal = 0x09_0008;        // PLL_CAL_ID
    public const int Xtal = 0x09_0014;          // XTAL_ID: the crystal's trim

    // The memory that the factory writes once.
    public const int OtpAddr = 0x0B_0004;       // OTP_ADDR_ID
    public const int OtpCfg = 0x0B_0008;        // OTP_CFG_ID: reads it, and loads its trims into their registers
    public const int OtpRdata = 0x0B_0010;      // OTP_RDATA_ID: the word read

    // The analysis of the channel's response, which makes the timestamps.
    public const int IpDiag1 = 0x0C_002C;       // IP_DIAG_1_ID: the power of the whole response
    public const int IpDiag2 = 0x0C_0030;       // IP_DIAG_2_ID to IP_DIAG_4_ID: three amplitudes of the first path
    public const int IpDiag3 = 0x0C_0034;
    public const int IpDiag4 = 0x0C_0038;
    public const int IpDiag12 = 0x0C_0058;      // IP_DIAG_12_ID: the preamble symbols that were summed
    public const int CiaConf = 0x0E_0000;       // CIA_CONF_ID: antenna delay in receiving
    public const int CiaConfByte2 = 0x0E_0002;  // CIA_CONF_ID + 2: how much is reported

    public const int SysState = 0x0F_0030;      // SYS_STATE_LO_ID: the state machines
    public const int ClkCtrl = 0x11_0004;       // CLK_CTRL_ID: the clocks' sources
    public const int SeqCtrlByte1 = 0x11_0009;  // SEQ_CTRL_ID + 1: which state the chip goes on to
    public const int BiasCtrl = 0x11_001F;      // BIAS_CTRL_ID
    public const int RxBuffer = 0x12_0000;      // RX_BUFFER_0_ID
    public const int TxBuffer = 0x14_0000;      // TX_BUFFER_ID

    // A header's first byte. The headers are laid out as in dwt_xfer3000.
    private const int Writing = 0x80;           // DW3000_SPI_WR_BIT
    private const int OffsetFollows = 0x40;     // DW3000_SPI_EAMRW
    private const int FastCommand = 0x01;       // DW3000_SPI_FAC
    private const int FileShift = 1;

    /// <summary>A fast command: one byte, and no data.</summary>
    public static Transfer Command(int code) => new(new[] { (byte)(Writing | (code << FileShift) | FastCommand) }, 0);

    /// <summary>Has the chip clear and then set bits of a register of 1, 2 or 4 bytes.</summary>
    public void Modify(int address, int bytes, uint clear, uint set)
    {
        const int FourByteMode = 3; // DW3000_SPI_AND_OR_32. The modes for 1 and 2 bytes are 1 and 2
        byte[] header = LongHeader(address >> 16, address & 0xFFFF, true);
        header[1] |= (byte)(bytes == 4 ? FourByteMode : bytes);
        int bits = 8 * bytes;
        ulong keep = ~clear & (uint.MaxValue >> (32 - bits));
        Run(new Transfer(header, 2 * bytes).With(keep | ((ulong)set << bits)));
    }

    /// <summary>The steps are those of _dwt_otpread.</summary>
    public uint ReadOtp(uint address)
    {
        const uint ManualMode = 0x01;   // OTP_CFG_OTP_MAN_CTR_EN
        const uint StartRead = 0x02;    // OTP_CFG_OTP_READ
        Write(OtpCfg, 2, ManualMode);
        Write(OtpAddr, 2, address);
        Write(OtpCfg, 2, StartRead);
        return Read(OtpRdata, 4);
    }

    protected override byte[] Header(int file, int offset, bool write) =>
        offset == 0 ? new[] { (byte)((write ? Writing : 0) | (file << FileShift)) } : LongHeader(file, offset, write);

    /// <summary>The offset's seven bits straddle the two bytes, and leave the last two bits for a mode.</summary>
    private static byte[] LongHeader(int file, int offset, bool write)
    {
        const int ModeBits = 2;
        int first = (write ? Writing : 0) | OffsetFollows | (file << FileShift) | (offset >> (8 - ModeBits));
        return new[] { (byte)first, (byte)(offset << ModeBits) };
    }
}
