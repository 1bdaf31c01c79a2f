using static Rtls.Optimization.InvalidProblemException;

namespace Rtls.Optimization;

/// <summary>A value that may change between two bounds, in any unit.</summary>
public sealed record Parameter(string Name, double Lower, double Upper)
{
    /// <summary>The step of a finite difference, in the parameter's own unit, for the method <c>user-differences</c>.</summary>
    public double? DifferenceStep { get; init; }

    internal double Range => Upper - Lower;

    /// <summary>Where a value lies between the bounds, from 0 to 1.</summary>
    internal double ToUnit(double value) => (value - Lower) / Range;

    /// <summary>Moves a value by a fraction of the range. Rounding cannot carry it out of bounds.</summary>
    internal double Move(double value, double unitStep) => Math.Clamp(value + (unitStep * Range), Lower, Upper);
}

/// <summary>What may change, what responds, and what is wanted.</summary>
public sealed record Problem(IReadOnlyList<Parameter> Parameters, IModel Model, Goal Goal)
{
    /// <summary>A cheaper model with the same responses, such as a coarser mesh. Only its differences are used.</summary>
    public IModel? LowFidelityModel { get; init; }

    /// <summary>Where the responses should resonate, for the method <c>simplex-predictors</c>.</summary>
    public Resonances? Resonances { get; init; }

    internal double[] ToUnit(double[] design) => [.. Parameters.Select((parameter, d) => parameter.ToUnit(design[d]))];

    /// <summary>The design at a point of the unit cube, or at the nearest one.</summary>
    internal double[] FromUnit(double[] point) => Move([.. Parameters.Select(parameter => parameter.Lower)], point);

    internal double[] Move(double[] design, double[] unitStep) =>
        [.. Parameters.Select((parameter, d) => parameter.Move(design[d], unitStep[d]))];

    internal double[] Move(double[] design, int parameter, double unitStep) =>
        Move(design, Cones.Vectors.Axis(design.Length, parameter, unitStep));

    internal double[] UnitStep(Sample from, Sample to) =>
        [.. Parameters.Select((parameter, d) => (to.Design[d] - from.Design[d]) / parameter.Range)];

    internal void Validate(IReadOnlyList<double> start)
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
            ThrowUnless(
                parameter.DifferenceStep is not { } step || (step > 0 && step <= parameter.Range / 2),
                $"Parameter '{parameter.Name}' has the step {parameter.DifferenceStep}.",
                "Give a positive one, of at most half its range.");
        }

        Resonances?.Validate();
    }
}
