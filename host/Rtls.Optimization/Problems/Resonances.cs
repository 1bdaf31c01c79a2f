using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

/// <summary>A sweep of complex reflection among the responses, and the frequencies at which it should dip.</summary>
/// <param name="FrequenciesHz">Rising, and wide enough to hold the resonances of a poor design too.</param>
/// <param name="RealParts">For each frequency, the index of the response that is its real part.</param>
/// <param name="TargetsHz">Rising, one for each resonance.</param>
public sealed record Resonances(
    IReadOnlyList<double> FrequenciesHz, IReadOnlyList<int> RealParts, IReadOnlyList<double> TargetsHz)
{
    internal void Validate()
    {
        static bool Rises(IReadOnlyList<double> hz) => hz.Zip(hz.Skip(1)).All(pair => pair.First < pair.Second);
        ThrowUnless(
            FrequenciesHz.Count >= 3 && Rises(FrequenciesHz) && RealParts.Count == FrequenciesHz.Count && RealParts.Min() >= 0,
            "The sweep is too short or out of order, so no resonance can be found in it.",
            "Give at least three rising frequencies, and a response for each.");
        ThrowUnless(
            TargetsHz.Count > 0 && Rises(TargetsHz) && TargetsHz[0] > FrequenciesHz[0] && TargetsHz[^1] < FrequenciesHz[^1],
            "The resonances' targets are missing, out of order or outside the sweep.",
            $"Give rising frequencies between {FrequenciesHz[0]} and {FrequenciesHz[^1]} Hz.");
    }
}
