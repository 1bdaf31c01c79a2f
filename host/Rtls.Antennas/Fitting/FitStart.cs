using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// A first guess for the fit, from one run. A wrong permittivity mostly stretches the frequency axis, and a delay turns
/// the phase. Both have many local optima, so all stretches and delays are tried.
/// </summary>
internal static class FitStart
{
    /// <summary>The run has to reach this far beyond the measurement, as a share of the frequency.</summary>
    public const double MostStretch = 0.12;

    private const int Stretches = 121;
    private const int Samples = 512;
    private const int Padding = 8;
    private const double EarliestPs = -200;

    /// <param name="perEpsR">The derivative of the simulated S11.</param>
    public static (double EpsRChange, double DelayPs) Guess(
        double[] measuredHz, Complex[] measured, double[] simulatedHz, Complex[] simulated, Complex[] perEpsR)
    {
        var (simulatedAt, measuredAt) = (Interpolate(simulatedHz, simulated), Interpolate(measuredHz, measured));
        double stepHz = (measuredHz[^1] - measuredHz[0]) / (Samples - 1);
        double[] evenHz = [.. Enumerable.Range(0, Samples).Select(n => measuredHz[0] + (n * stepHz))];
        var (_, stretch, delayPs) = Enumerable.Range(0, Stretches)
            .Select(n => 1 + (MostStretch * ((2.0 * n / (Stretches - 1)) - 1)))
            .Select(stretch =>
            {
                Complex[] model = [.. evenHz.Select(hz => simulatedAt(hz * stretch))];
                var (overlap, delayPs) =
                    BestDelay([.. evenHz.Zip(model, (hz, s) => measuredAt(hz) * Complex.Conjugate(s))], stepHz);
                return (Misfit: model.Sum(s => s.Magnitude * s.Magnitude) - (2 * overlap), Stretch: stretch, DelayPs: delayPs);
            })
            .MinBy(trial => trial.Misfit);

        // The change of permittivity that comes closest to a small stretch, scaled up.
        Complex[] perStretch = [.. simulatedHz.Select(hz => (simulatedAt(hz * 1.001) - simulatedAt(hz * 0.999)) / 0.002)];
        double stretchPerEpsR = perStretch.Zip(perEpsR, (a, b) => (Complex.Conjugate(a) * b).Real).Sum()
            / perStretch.Sum(a => a.Magnitude * a.Magnitude);
        return (stretchPerEpsR > 1e-3 ? (stretch - 1) / stretchPerEpsR : 0, delayPs);
    }

    private static (double Overlap, double DelayPs) BestDelay(Complex[] products, double stepHz)
    {
        var echoes = new Complex[Padding * Samples];
        products.CopyTo(echoes, 0);
        Fourier.Inverse(echoes, FourierOptions.NoScaling);
        int peak = Enumerable.Range(0, echoes.Length).MaxBy(n => echoes[n].Magnitude);
        double periodPs = 1e12 / stepHz / 2, delayPs = periodPs * peak / echoes.Length;
        return (echoes[peak].Magnitude, delayPs > periodPs + EarliestPs ? delayPs - periodPs : delayPs);
    }

    private static Func<double, Complex> Interpolate(double[] hz, Complex[] values)
    {
        var real = LinearSpline.InterpolateSorted(hz, [.. values.Select(value => value.Real)]);
        var imaginary = LinearSpline.InterpolateSorted(hz, [.. values.Select(value => value.Imaginary)]);
        return at => new Complex(real.Interpolate(at), imaginary.Interpolate(at));
    }
}
