using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.Antennas.Goals;

/// <summary>
/// A figure of an antenna. It is the largest of several terms, each smooth in the design, which lets the optimizer treat
/// a worst case as such. A figure that should be large, such as gain, has its terms negated.
/// </summary>
/// <param name="Name">As in a design file. It ends in the figure's unit.</param>
internal abstract record GoalMeasure(string Name, string Unit)
{
    /// <summary>In words, to stand in a sentence.</summary>
    public abstract string Description { get; }

    public virtual IReadOnlyList<FrequencyBand> Bands => [];

    /// <summary>Where the terms need the S-parameters.</summary>
    public virtual IEnumerable<double> SweepHz => [];

    /// <summary>Where the terms need the far field.</summary>
    public virtual IEnumerable<double> FarFieldHz => [];

    /// <summary>Where the figure needs it.</summary>
    public virtual IEnumerable<double> FigureFarFieldHz => FarFieldHz;

    public virtual bool LargerIsBetter => false;

    /// <summary>If so, terms come in pairs, real and imaginary part, and their magnitude counts.</summary>
    public virtual bool IsMagnitude => false;

    public abstract int TermCount { get; }

    /// <summary>False for a measure of the geometry alone, which no mesh can get wrong.</summary>
    public bool IsSolved => SweepHz.Any() || FarFieldHz.Any();

    public abstract IEnumerable<double> Terms(Outcome outcome);

    /// <summary>What a limit bounds: each term, or each pair's magnitude.</summary>
    public double[] Levels(Outcome outcome) =>
        [.. IsMagnitude ? Terms(outcome).Chunk(2).Select(pair => double.Hypot(pair[0], pair[1])) : Terms(outcome)];

    /// <summary>The largest term that a limit on the figure allows.</summary>
    public virtual double TermFor(double figure) => LargerIsBetter ? -figure : figure;

    public virtual double Figure(Outcome outcome) => LargerIsBetter ? -Terms(outcome).Max() : Terms(outcome).Max();

    /// <summary>The figure for people, to two decimals.</summary>
    public virtual string Show(Outcome outcome) => FormattableString.Invariant($"{Figure(outcome):F2}");

    /// <summary>The optimizer's measures, as a rule one, given where the terms begin among the responses.</summary>
    public virtual Measure[] Parts(int first) => [OverTerms(Name, IsMagnitude, first, TermCount)];

    /// <summary>The largest of a run of responses, or the largest magnitude of their pairs.</summary>
    public static Measure OverTerms(string name, bool isMagnitude, int first, int count) => isMagnitude
        ? Measure.WorstMagnitude(name, Enumerable.Range(0, count / 2).Select(term => first + (2 * term)))
        : Measure.Largest(name, Enumerable.Range(first, count));

    /// <summary>What is minimized, from the values of the parts.</summary>
    public virtual double Combine(double[] parts) => parts[0];
}
