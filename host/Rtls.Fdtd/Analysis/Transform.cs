using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Rtls.Fdtd.Analysis;

/// <summary>Turns samples in time into the response at a frequency, for one volt of source.</summary>
internal sealed class Transform(Timing timing, int samples, double[] predictor)
{
    public int Samples => samples;

    /// <summary>False if the signals are simply cut off, because no recurrence was found that continues them.</summary>
    public bool IsContinued => predictor.Length > 0;

    /// <summary>The recurrence's modes within the band. Some are spare ones of the fit, which no signal holds.</summary>
    public IReadOnlyList<Mode> Modes => field ??=
    [
        .. from root in IsContinued ? new Polynomial([.. predictor.Reverse().Select(p => -p), 1]).Roots() : []
           let mode = new Mode(root.Phase / timing.SampleMm, -Math.Log(root.Magnitude) / timing.SampleMm)
           where mode.WavenumberPerMm >= timing.LowestPerMm && mode.WavenumberPerMm <= timing.HighestPerMm
           select mode,
    ];

    /// <summary>The response is the sum of the samples times these weights.</summary>
    public Complex[] Weights(double wavenumberPerMm)
    {
        var delay = Complex.FromPolarCoordinates(1, -wavenumberPerMm * timing.SampleMm);
        var weights = new Complex[samples];
        var weight = timing.SampleMm / timing.Pulse.Spectrum(wavenumberPerMm);
        for (int n = 0; n < samples; n++)
        {
            weights[n] = weight *= delay;
        }

        // The samples yet to come obey x[n] = sum of predictor[m] x[n - 1 - m]. Their transform then has a closed
        // form, in which the last few samples simply weigh more.
        Complex partial = 0, power = 1;
        var tails = new Complex[predictor.Length];
        for (int m = 0; m < predictor.Length; m++)
        {
            tails[m] = predictor[m] * (power *= delay);
            partial += tails[m];
        }

        var remainder = 1 - partial;
        for (int m = 0; m < predictor.Length; m++)
        {
            weights[samples - 1 - m] *= 1 + (partial / remainder);
            partial -= tails[m];
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Apply(Complex[] weights, List<double> signal)
    {
        Complex sum = 0;
        for (int n = 0; n < weights.Length; n++)
        {
            sum += weights[n] * signal[n];
        }

        return sum;
    }
}
