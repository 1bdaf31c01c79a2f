namespace Rtls.Optimization;

/// <summary>One figure of a design: the largest of a set of terms, each a real response or a complex one's magnitude.</summary>
internal sealed class Measure
{
    private Measure(string name, int[] terms, bool isMagnitude)
    {
        InvalidProblemException.ThrowUnless(terms.Length > 0, $"Measure '{name}' covers no response.", "Give it at least one.");
        ArgumentOutOfRangeException.ThrowIfNegative(terms.Min(), nameof(terms));
        Name = name;
        Terms = terms;
        IsMagnitude = isMagnitude;
    }

    public string Name { get; }

    /// <summary>The index of each term's response; for a magnitude, that of the real part.</summary>
    public int[] Terms { get; }

    public bool IsMagnitude { get; }

    public int ResponsesPerTerm => IsMagnitude ? 2 : 1;

    /// <summary>The largest magnitude, as a ratio and not in decibels. Each imaginary part follows its real part.</summary>
    public static Measure WorstMagnitude(string name, IEnumerable<int> realParts) => new(name, [.. realParts], true);

    public static Measure Largest(string name, IEnumerable<int> responses) => new(name, [.. responses], false);

    public double Of(double[] responses) =>
        Terms.Max(i => IsMagnitude ? double.Hypot(responses[i], responses[i + 1]) : responses[i]);
}
