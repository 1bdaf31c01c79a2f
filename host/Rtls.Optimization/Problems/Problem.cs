using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

internal sealed record Parameter(string Name, double Lower, double Upper)
{
    public double Range => Upper - Lower;

    /// <summary>Where a value lies between the bounds, from 0 to 1.</summary>
    public double ToUnit(double value) => (value - Lower) / Range;

    /// <summary>Moves a value by a fraction of the range. Rounding cannot carry it out of bounds.</summary>
    public double Move(double value, double unitStep) => Math.Clamp(value + (unitStep * Range), Lower, Upper);
}

/// <summary>What may change, what responds, and what is wanted.</summary>
internal sealed record Problem(IReadOnlyList<Parameter> Parameters, IModel Model, Goal Goal)
{
    public void Validate(IReadOnlyList<double> start)
    {
        ThrowUnless(Parameters.Count > 0, "No parameter is free to change.", "Give at least one a range.");
        ThrowUnless(
            start.Count == Parameters.Count,
            $"The start has {start.Count} values for {Parameters.Count} parameters.",
            "Give one value for each.");
        foreach (var (parameter, value) in Parameters.Zip(start))
        {
            ThrowUnless(
                double.IsFinite(parameter.Range) && parameter.Range > 0,
                $"Parameter '{parameter.Name}' has the bounds {parameter.Lower} and {parameter.Upper}.",
                "Give finite bounds, the lower below the upper.");
            ThrowUnless(
                value >= parameter.Lower && value <= parameter.Upper,
                $"Parameter '{parameter.Name}' starts at {value}, outside {parameter.Lower} to {parameter.Upper}.",
                "Move the start or widen the bounds.");
        }
    }
}
