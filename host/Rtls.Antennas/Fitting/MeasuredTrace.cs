using System.Numerics;
using Rtls.Rf.Goals;

namespace Rtls.Antennas.Fitting;

/// <summary>One measured S-parameter at every frequency of its measurement.</summary>
/// <param name="HasPhase">If false, the values are magnitudes.</param>
internal sealed record MeasuredTrace(SParameter Parameter, Complex[] Values, bool HasPhase = true)
{
    public string Name => HasPhase ? $"{Parameter}" : $"|{Parameter}|";

    public Complex Mean => Values.Aggregate(Complex.Add) / Values.Length;

    /// <summary>This parameter, out of matrices that are given frequency by frequency and row by row.</summary>
    public Complex[] From(Complex[] matrices, int ports)
    {
        var values = new Complex[Values.Length];
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = matrices[(((n * ports) + Parameter.To) * ports) + Parameter.From];
        }

        return values;
    }

    /// <summary>The measurement less a model, in what was measured.</summary>
    public Complex[] Misses(Complex[] model)
    {
        var misses = new Complex[Values.Length];
        for (int n = 0; n < misses.Length; n++)
        {
            misses[n] = Values[n] - (HasPhase ? model[n] : model[n].Magnitude);
        }

        return misses;
    }

    public double RmsMisfit(Complex[] model) => Math.Sqrt(Misses(model).Average(miss => miss.Magnitude * miss.Magnitude));
}
