using System.Numerics;

namespace Rtls.Rf.Radiation;

/// <summary>The two polarizations of a far field, scaled so that their power is the realized gain.</summary>
internal readonly record struct Polarized(Complex Polar, Complex Azimuthal)
{
    public double Power => Dot(this).Real;

    public static Polarized operator +(Polarized a, Polarized b) => new(a.Polar + b.Polar, a.Azimuthal + b.Azimuthal);

    public static Polarized operator *(Polarized a, Complex factor) => new(a.Polar * factor, a.Azimuthal * factor);

    public Complex Dot(Polarized other) =>
        (Polar * Complex.Conjugate(other.Polar)) + (Azimuthal * Complex.Conjugate(other.Azimuthal));
}

/// <summary>The far field at one frequency. Phases count from the wave arriving at the port to the board's centre.</summary>
/// <param name="Field">In each of the sphere's directions.</param>
/// <param name="AcceptedShare">The share of the offered power that no port takes back.</param>
internal sealed record Pattern(double FrequencyHz, Sphere Sphere, Polarized[] Field, double AcceptedShare)
{
    /// <summary>The share of the offered power that the board turns into heat. It is found only when asked for.</summary>
    public Lazy<double> DissipatedShare { get; init; } = new(0.0);

    /// <summary>A sentence on why gain and efficiency are not to be trusted, with the remedy. Null if they are.</summary>
    public Lazy<string?> Doubt { get; init; } = new(() => null);

    public double PeakGainDbi => Physics.PowerDb(Field.Max(value => value.Power));

    /// <summary>Of the offered power. Its error, of a percent or so, can take a perfect antenna's past 1.</summary>
    public double RadiatedShare => Sphere.Mean(direction => Field[direction].Power);

    /// <summary>Radiated over offered power, so mismatch counts as loss.</summary>
    public double TotalEfficiency => Math.Min(RadiatedShare, RadiationEfficiency);

    /// <summary>The accepted share as the fields tell it. The ports tell it only as a difference, which may be tiny.</summary>
    public double SpentShare => RadiatedShare + DissipatedShare.Value;

    public double RadiationEfficiency => SpentShare > 0 ? RadiatedShare / SpentShare : 0;
}

/// <summary>The complex far field at several frequencies, on one sphere.</summary>
internal sealed record FarField(IReadOnlyList<Pattern> Patterns)
{
    public Sphere Sphere => Patterns[0].Sphere;

    /// <summary>The pattern at a frequency that the solver was asked for.</summary>
    public Pattern At(double frequencyHz) => Patterns.First(pattern => pattern.FrequencyHz == frequencyHz);
}
