using System.Numerics;
using MathNet.Numerics.RootFinding;

namespace Rtls.Rf.Radiation;

/// <summary>What a far field does to a channel's pulse, as a receiver that takes both polarizations sees it.</summary>
internal sealed class ChannelResponse
{
    // Receivers stamp the first path where it rises through a threshold. Half the peak stands for that here.
    private const double EdgeLevel = 0.5;
    private const double EarliestPs = -6000;
    private const double LatestPs = 12000;
    private const double SearchStepPs = 400;

    private readonly Polarized[][] _patterns;
    private readonly double[] _spectrum;
    private readonly double _idealEdgePs;

    /// <param name="field">Known at the channel's frequencies.</param>
    public ChannelResponse(FarField field, UwbChannel channel)
    {
        (Channel, Sphere) = (channel, field.Sphere);
        _patterns = Array.ConvertAll(channel.FrequenciesHz, hz => field.At(hz).Field);
        double total = channel.FrequenciesHz.Sum(channel.PulseSpectrum);
        _spectrum = Array.ConvertAll(channel.FrequenciesHz, hz => channel.PulseSpectrum(hz) / total);
        _idealEdgePs = Arrival(Array.ConvertAll(_spectrum, weight => new Polarized(weight, 0))).EdgePs;
        Table = new DirectionTable(Sphere.PolarSteps, (polarRad, azimuthRad) => Follow(Sphere.Nearest(polarRad, azimuthRad)));
    }

    public UwbChannel Channel { get; }

    public Sphere Sphere { get; }

    public DirectionTable Table { get; }

    /// <summary>The largest less the smallest delay round the horizon of the upright board.</summary>
    public double HorizonDelaySpreadPs => Horizon.Max(r => r.DelayPs) - Horizon.Min(r => r.DelayPs);

    public double HorizonGainRippleDb => Horizon.Max(r => r.GainDbi) - Horizon.Min(r => r.GainDbi);

    public double HorizonLeastFidelity => Horizon.Min(r => r.Fidelity);

    private IEnumerable<PulseResponse> Horizon => Sphere.Cut(CutPlane.Horizon).Select(point => Towards(point.Direction));

    public PulseResponse Towards(int direction) => Table.At(Sphere.PolarRad(direction), Sphere.AzimuthRad(direction));

    /// <summary>The slope of phase against frequency, at the channel's centre.</summary>
    public double GroupDelayPs(int direction)
    {
        int centre = _patterns.Length / 2;
        double lagRad = _patterns[centre - 1][direction].Dot(_patterns[centre + 1][direction]).Phase;
        return lagRad / (4 * Math.PI * UwbChannel.SpacingHz) * 1e12;
    }

    private PulseResponse Follow(int direction)
    {
        double gain = _patterns.Zip(_spectrum, (pattern, weight) => weight * pattern[direction].Power).Sum();
        var (edgePs, peak) = Arrival([.. _patterns.Zip(_spectrum, (pattern, weight) => pattern[direction] * weight)]);
        return new PulseResponse(edgePs - _idealEdgePs, Physics.PowerDb(gain), gain > 0 ? Math.Sqrt(peak / gain) : 0);
    }

    private static (double EdgePs, double PeakPower) Arrival(Polarized[] spectrum)
    {
        double[] powers = new double[(int)((LatestPs - EarliestPs) / SearchStepPs)];
        int top = 0;
        for (int n = 0; n < powers.Length; n++)
        {
            powers[n] = Power(spectrum, EarliestPs + (n * SearchStepPs));
            top = powers[n] > powers[top] ? n : top;
        }

        // Near its peak a pulse is a parabola in decibels.
        double peak = powers[top];
        if (top > 0 && top < powers.Length - 1)
        {
            double before = Math.Log(powers[top - 1]), after = Math.Log(powers[top + 1]);
            double offset = (before - after) / (2 * (before + after - (2 * Math.Log(peak))));
            peak = Power(spectrum, EarliestPs + ((top + offset) * SearchStepPs));
        }

        double level = EdgeLevel * EdgeLevel * peak;
        int above = Array.FindIndex(powers, power => power >= level);
        double abovePs = EarliestPs + (above * SearchStepPs);
        double Excess(double timePs) => (Power(spectrum, timePs) / level) - 1;
        return (above > 0 ? Brent.FindRoot(Excess, abovePs - SearchStepPs, abovePs, 1e-4) : 0, peak);
    }

    private static double Power(Polarized[] spectrum, double timePs)
    {
        var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * UwbChannel.SpacingHz * timePs * 1e-12);
        Polarized sum = default;
        for (int f = spectrum.Length - 1; f >= 0; f--)
        {
            sum = (sum * turn) + spectrum[f];
        }

        return sum.Power;
    }
}
