namespace Rtls.Optimization;

/// <summary>One figure of a design: the largest of a set of terms, each a real response or a complex one's magnitude.</summary>
public sealed class Measure
{
    private Measure(string name, int[] terms, bool isMagnitude)
    {
        InvalidProblemException.ThrowUnless(terms.Length > 0, $"Measure '{name}' covers no response.", "Give it at least one.");
        ArgumentOutOfRangeException.ThrowIfNegative(terms.Min(), nameof(terms));
        Name = name;
        Terms = terms;
        IsMagnitude = isMagnitude;
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>The index of each term's response; for a magnitude, that of the real part.</summary>
    internal int[] Terms { get; }

    internal bool IsMagnitude { get; }

    internal int ResponsesPerTerm => IsMagnitude ? 2 : 1;

    /// <summary>The largest magnitude, as a ratio and not in decibels. Each imaginary part follows its real part.</summary>
    public static Measure WorstMagnitude(string name, IEnumerable<int> realParts) => new(name, [.. realParts], true);

    /// <summary>The largest of the real responses with these indices; often there is just one.</summary>
    public static Measure Largest(string name, IEnumerable<int> responses) => new(name, [.. responses], false);

    /// <summary>Its value for a design with these responses.</summary>
    public double Of(double[] responses) => Terms.Max(i => Term(responses, i));

    internal double Term(double[] responses, int i) => IsMagnitude ? double.Hypot(responses[i], responses[i + 1]) : responses[i];
}
