using Rtls.Firmware.Board;

namespace Rtls.Firmware.Radios;

/// <summary>The DW3000's registers, under the names that its vendor's driver gives them.</summary>
internal sealed class Dw3000Bus(ISpiBus spi) : RegisterBus(spi)
{
    public const int DevId = 0x00_0000;
    public const int SysCfg = 0x00_0010;
    public const int SysTime = 0x00_001C;
    public const int TxFctrl = 0x00_0024;
    public const int TxFctrlHi = 0x00_0028;
    public const int DxTime = 0x00_002C;
    public const int SysStatus = 0x00_0044;
    public const int RxFinfo = 0x00_004C;
    public const int RxTime = 0x00_0064;
    public const int TxAntd = 0x01_0004;
    public const int TxPower = 0x01_000C;
    public const int ChanCtrl = 0x01_0014;
    public const int DgcCfg = 0x03_0018;
    public const int DgcCfg0 = 0x03_001C;
    public const int DgcCfg1 = 0x03_0020;
    public const int DgcLut0 = 0x03_0038;
    public const int DgcDbg = 0x03_0060;
    public const int RxCalCfg = 0x04_000C;
    public const int RxCalResI = 0x04_0014;
    public const int RxCalResQ = 0x04_001C;
    public const int RxCalSts = 0x04_0020;
    public const int Dtune0 = 0x06_0000;
    public const int Dtune3 = 0x06_000C;
    public const int RxCtrlHi = 0x07_0010;
    public const int TxCtrlLo = 0x07_0018;
    public const int TxCtrlHi = 0x07_001C;
    public const int LdoCtrl = 0x07_0048;
    public const int LdoRload = 0x07_0050;
    public const int PllCfg = 0x09_0000;
    public const int PllCal = 0x09_0008;
    public const int Xtal = 0x09_0014;
    public const int OtpAddr = 0x0B_0004;
    public const int OtpCfg = 0x0B_0008;
    public const int OtpRdata = 0x0B_0010;
    public const int IpDiag1 = 0x0C_002C;
    public const int IpDiag12 = 0x0C_0058;
    public const int CiaConf = 0x0E_0000;
    public const int SysState = 0x0F_0030;
    public const int ClkCtrl = 0x11_0004;
    public const int SeqCtrl = 0x11_0008;
    public const int BiasCtrl = 0x11_001F;
    public const int RxBuffer = 0x12_0000;
    public const int TxBuffer = 0x14_0000;

    /// <summary>A fast command: one byte, and no data.</summary>
    public static Transfer Command(int code) => new(new[] { (byte)(0x81 | (code << 1)) }, 0);

    /// <summary>Has the chip clear and then set bits of a register of 1, 2 or 4 bytes.</summary>
    public void Modify(int address, int bytes, uint clear, uint set)
    {
        byte[] header = LongHeader(address >> 16, address & 0xFFFF, true);
        header[1] |= (byte)(bytes == 4 ? 3 : bytes);
        int bits = 8 * bytes;
        ulong keep = ~clear & (uint.MaxValue >> (32 - bits));
        Run(new Transfer(header, 2 * bytes).With(keep | ((ulong)set << bits)));
    }

    public uint ReadOtp(uint address)
    {
        const uint Manual = 0x01, StartRead = 0x02;
        Write(OtpCfg, 2, Manual);
        Write(OtpAddr, 2, address);
        Write(OtpCfg, 2, StartRead);
        return Read(OtpRdata, 4);
    }

    protected override byte[] Header(int file, int offset, bool write) =>
        offset == 0 ? new[] { (byte)((write ? 0x80 : 0) | (file << 1)) } : LongHeader(file, offset, write);

    private static byte[] LongHeader(int file, int offset, bool write) =>
        new[] { (byte)((write ? 0xC0 : 0x40) | (file << 1) | (offset >> 6)), (byte)(offset << 2) };
}
