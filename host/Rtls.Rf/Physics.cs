namespace Rtls.Rf;

internal static class Physics
{
    public const double LightMmPerS = 299_792_458e3;
    public const double FreeSpaceOhms = 376.730313;

    public static double WavelengthMm(double frequencyHz) => LightMmPerS / frequencyHz;

    public static double WavenumberPerMm(double frequencyHz) => 2 * Math.PI * frequencyHz / LightMmPerS;

    /// <summary>Decibels of a field ratio, such as an S-parameter's magnitude.</summary>
    public static double AmplitudeDb(double ratio) => 2 * PowerDb(ratio);

    /// <summary>The inverse of <see cref="AmplitudeDb"/>.</summary>
    public static double AmplitudeRatio(double db) => Math.Pow(10, db / 20);

    /// <summary>Decibels of a power ratio, kept finite at an exact zero.</summary>
    public static double PowerDb(double ratio) => 10 * Math.Log10(Math.Max(ratio, 1e-15));
}
