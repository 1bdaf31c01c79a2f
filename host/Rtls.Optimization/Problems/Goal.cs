using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

/// <summary>One part of a sum to minimize. The weight is positive.</summary>
public sealed record WeightedMeasure(Measure Measure, double Weight);

/// <summary>A measure may not exceed <paramref name="Upper"/>.</summary>
public sealed record Limit(Measure Measure, double Upper)
{
    /// <summary>Excesses are taken relative to this, so that those of different limits can be added.</summary>
    internal double Scale => Upper == 0 ? 1 : Math.Abs(Upper);

    internal double Violation(double value) => Math.Max(0, value - Upper) / Scale;
}

/// <summary>How good a design is: its objective, and the sum of its relative excesses over the limits.</summary>
public readonly record struct Score(double Objective, double Violation)
{
    /// <summary>Whether every limit is met.</summary>
    public bool IsFeasible => Violation == 0;

    /// <summary>Less violation wins, and then the lower objective.</summary>
    public bool Beats(Score other) => Violation == other.Violation ? Objective < other.Objective : Violation < other.Violation;
}

/// <summary>Minimize a function of measures, subject to upper limits on others.</summary>
public sealed class Goal
{
    /// <summary>Minimizes one measure.</summary>
    public Goal(Measure minimize, params IReadOnlyList<Limit> limits)
        : this([new WeightedMeasure(minimize, 1)], limits)
    {
    }

    /// <summary>Minimizes a smooth function of measures, such as one with penalties.</summary>
    /// <param name="objective">Gets the measures' values in their order. It is called often, so it must be cheap.</param>
    public Goal(IReadOnlyList<Measure> measures, Func<double[], double> objective, params IReadOnlyList<Limit> limits)
        : this([.. measures.Select(measure => new WeightedMeasure(measure, 1))], limits) => Function = objective;

    /// <summary>Minimizes a weighted sum of measures.</summary>
    public Goal(IReadOnlyList<WeightedMeasure> minimize, params IReadOnlyList<Limit> limits)
    {
        ThrowUnless(minimize.Count > 0, "The goal minimizes nothing.", "Name a measure to minimize.");
        foreach (var (measure, weight) in minimize)
        {
            ThrowUnless(double.IsFinite(weight) && weight > 0, $"'{measure.Name}' has weight {weight}.", "Give a positive one.");
        }

        foreach (var (measure, upper) in limits)
        {
            ThrowUnless(double.IsFinite(upper), $"'{measure.Name}' is limited to {upper}.", "Give a finite limit.");
            ThrowUnless(
                upper >= 0 || !measure.IsMagnitude,
                $"The magnitude '{measure.Name}' is limited to {upper}.",
                "Give the limit as a ratio, not in decibels.");
        }

        Minimize = minimize;
        Limits = limits;
        Measures = [.. minimize.Select(part => part.Measure).Union(limits.Select(limit => limit.Measure))];
    }

    internal IReadOnlyList<WeightedMeasure> Minimize { get; }

    internal IReadOnlyList<Limit> Limits { get; }

    /// <summary>Every measure once: the objective's, then the limits'.</summary>
    internal IReadOnlyList<Measure> Measures { get; }

    /// <summary>Whether one real response is all that counts, so that a method has no others to learn from.</summary>
    internal bool IsScalar => Measures is [{ IsMagnitude: false, Terms: [_] }];

    /// <summary>Null for a weighted sum.</summary>
    internal Func<double[], double>? Function { get; }

    internal double Objective(double[] responses) =>
        Function?.Invoke(Values(responses)) ?? Minimize.Sum(part => part.Weight * part.Measure.Of(responses));

    /// <summary>The values of the objective's measures.</summary>
    internal double[] Values(double[] responses) => [.. Minimize.Select(part => part.Measure.Of(responses))];

    /// <summary>How good a design with these responses is.</summary>
    public Score Score(double[] responses) =>
        new(Objective(responses), Limits.Sum(limit => limit.Violation(limit.Measure.Of(responses))));
}
