using Rtls.Firmware.Board;

namespace Rtls.Firmware.Radios;

/// <summary>The DW1000's registers, under the names that its manual gives them.</summary>
internal sealed class Dw1000Bus(ISpiBus spi) : RegisterBus(spi)
{
    public const int DevId = 0x00_0000;
    public const int SysTime = 0x06_0000;
    public const int TxFctrl = 0x08_0000;
    public const int TxBuffer = 0x09_0000;
    public const int DxTime = 0x0A_0000;
    public const int SysCtrl = 0x0D_0000;
    public const int SysStatus = 0x0F_0000;
    public const int RxFinfo = 0x10_0000;
    public const int RxBuffer = 0x11_0000;
    public const int RxFqual = 0x12_0000;
    public const int RxTime = 0x15_0000;
    public const int TxAntd = 0x18_0000;
    public const int TxPower = 0x1E_0000;
    public const int ChanCtrl = 0x1F_0000;
    public const int AgcTune1 = 0x23_0004;
    public const int AgcTune2 = 0x23_000C;
    public const int AgcTune3 = 0x23_0012;
    public const int EcCtrl = 0x24_0000;
    public const int DrxTune0b = 0x27_0002;
    public const int DrxTune1a = 0x27_0004;
    public const int DrxTune1b = 0x27_0006;
    public const int DrxTune2 = 0x27_0008;
    public const int DrxSfdToc = 0x27_0020;
    public const int DrxTune4H = 0x27_0026;
    public const int RfRxCtrlH = 0x28_000B;
    public const int RfTxCtrl = 0x28_000C;
    public const int TcPgDelay = 0x2A_000B;
    public const int FsPllCfg = 0x2B_0007;
    public const int FsPllTune = 0x2B_000B;
    public const int FsXtalt = 0x2B_000E;
    public const int OtpAddr = 0x2D_0004;
    public const int OtpCtrl = 0x2D_0006;
    public const int OtpRdat = 0x2D_000A;
    public const int OtpSf = 0x2D_0012;
    public const int LdeCfg1 = 0x2E_0806;
    public const int LdeRxAntd = 0x2E_1804;
    public const int LdeCfg2 = 0x2E_1806;
    public const int LdeRepc = 0x2E_2804;
    public const int PmscCtrl0 = 0x36_0000;

    /// <summary>Needs the system clock on the crystal.</summary>
    public uint ReadOtp(uint address)
    {
        const uint ManualRead = 0x03;
        Write(OtpAddr, 2, address);
        Write(OtpCtrl, 1, ManualRead);
        Write(OtpCtrl, 1, 0);
        return Read(OtpRdat, 4);
    }

    protected override byte[] Header(int file, int offset, bool write)
    {
        int first = (write ? 0x80 : 0) | file;
        return offset == 0 ? new[] { (byte)first }
            : offset < 0x80 ? new[] { (byte)(first | 0x40), (byte)offset }
            : new[] { (byte)(first | 0x40), (byte)(offset | 0x80), (byte)(offset >> 7) };
    }
}
