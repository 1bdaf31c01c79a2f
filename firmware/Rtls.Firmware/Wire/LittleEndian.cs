using System;

namespace Rtls.Firmware.Wire;

/// <summary>Writes in place, since BitConverter.GetBytes allocates. Unrolled, since the interpreter is slow at loops.</summary>
internal static class LittleEndian
{
    public static void Write16(byte[] bytes, int at, short value)
    {
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
    }

    public static void Write32(byte[] bytes, int at, uint value)
    {
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        bytes[at + 2] = (byte)(value >> 16);
        bytes[at + 3] = (byte)(value >> 24);
    }

    public static void Write40(byte[] bytes, int at, long value)
    {
        Write32(bytes, at, (uint)value);
        bytes[at + 4] = (byte)(value >> 32);
    }

    public static void Write64(byte[] bytes, int at, ulong value)
    {
        Write32(bytes, at, (uint)value);
        Write32(bytes, at + 4, (uint)(value >> 32));
    }

    public static long Read40(byte[] bytes, int at) => BitConverter.ToUInt32(bytes, at) | ((long)bytes[at + 4] << 32);
}
