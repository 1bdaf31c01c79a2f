using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

internal sealed record WeightedMeasure(Measure Measure, double Weight);

/// <summary>A measure may not exceed <paramref name="Upper"/>.</summary>
internal sealed record Limit(Measure Measure, double Upper)
{
    /// <summary>Excesses are taken relative to this, so that those of different limits can be added.</summary>
    public double Scale => Upper == 0 ? 1 : Math.Abs(Upper);

    public double Violation(double value) => Math.Max(0, value - Upper) / Scale;
}

/// <summary>How good a design is: its objective, and the sum of its relative excesses over the limits.</summary>
internal readonly record struct Score(double Objective, double Violation)
{
    public bool IsFeasible => Violation == 0;

    public bool Beats(Score other) => Violation == other.Violation ? Objective < other.Objective : Violation < other.Violation;
}

/// <summary>Minimize a weighted sum of measures, subject to upper limits on others.</summary>
internal sealed class Goal
{
    public Goal(Measure minimize, params IReadOnlyList<Limit> limits)
        : this([new WeightedMeasure(minimize, 1)], limits)
    {
    }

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

    public IReadOnlyList<WeightedMeasure> Minimize { get; }

    public IReadOnlyList<Limit> Limits { get; }

    /// <summary>Every measure once: the objective's, then the limits'.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    public double Objective(double[] responses) => Minimize.Sum(part => part.Weight * part.Measure.Of(responses));

    public Score Score(double[] responses) =>
        new(Objective(responses), Limits.Sum(limit => limit.Violation(limit.Measure.Of(responses))));
}
