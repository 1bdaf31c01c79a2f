using System;

namespace Rtls.Firmware.Radios;

/// <summary>The chips' estimate of power. The class library has no logarithm.</summary>
internal static class Decibels
{
    /// <returns>10 log10(energy / symbols^2) + offset in 0.01 dBm, within 0.04 dB; or that it was not measured.</returns>
    public static short Power(double energy, int symbols, int offsetCentiDb)
    {
        if (energy <= 0 || symbols == 0)
        {
            return ReceivedFrame.NoPower;
        }

        // A double's exponent is the whole part of log2, and log2(1 + f) is nearly f + 0.347 f (1 - f). All in 1024ths.
        int high = (int)(BitConverter.DoubleToInt64Bits(energy / (symbols * symbols)) >> 42);
        int fraction = high & 1023;
        int log2 = high - (1023 << 10) + ((fraction * (1024 - fraction) * 355) >> 20);
        return (short)((log2 * 30103L / 102_400) + offsetCentiDb);
    }
}
