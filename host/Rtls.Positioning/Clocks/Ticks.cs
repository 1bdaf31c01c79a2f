namespace Rtls.Positioning.Clocks;

/// <summary>The radio's time unit, and arithmetic on its 40-bit counter, which wraps every 17.2 s.</summary>
internal static class Ticks
{
    public const double PerSecond = 499.2e6 * 128;
    public const long Wrap = 1L << 40;

    /// <summary>The speed of radio waves in air, whose refractive index is 1.0003.</summary>
    public const double SpeedMPerS = 299_792_458 / 1.0003;

    public const double MetresEach = SpeedMPerS / PerSecond;

    public static long FromSeconds(double seconds) => (long)(seconds * PerSecond);

    public static double ToSeconds(long ticks) => ticks / PerSecond;

    /// <summary>The count nearest to <paramref name="near"/> that has the counter's low 40 bits.</summary>
    public static long Unwrap(long counter, long near) => near + ((counter - near) << 24 >> 24);
}
