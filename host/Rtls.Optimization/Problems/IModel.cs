namespace Rtls.Optimization;

/// <summary>Turns a design, one value for each parameter in the parameter's own unit, into real responses.</summary>
public interface IModel
{
    /// <summary>The most designs given to <see cref="EvaluateAll"/> at once. Time and progress are checked in between.</summary>
    int BatchSize => 1;

    /// <summary>Simulates one design, which lies within the bounds.</summary>
    Evaluation Evaluate(double[] design, CancellationToken cancellation);

    /// <summary>Evaluates designs that do not depend on each other, and answers in their order.</summary>
    IReadOnlyList<Evaluation> EvaluateAll(IReadOnlyList<double[]> designs, CancellationToken cancellation) =>
        [.. designs.Select(design => Evaluate(design, cancellation))];
}

/// <summary>A model that can give its derivatives from the same run as its responses.</summary>
public interface IDifferentiableModel : IModel
{
    /// <summary>Simulates one design, and fills in <see cref="Evaluation.Jacobian"/>.</summary>
    Evaluation EvaluateWithJacobian(double[] design, CancellationToken cancellation);
}

/// <summary>The outcome of one run. A complex response is two entries: its real part, then its imaginary part.</summary>
/// <remarks>The optimizer keeps the arrays, so a model must not reuse them.</remarks>
/// <param name="Jacobian">Indexed [response, parameter], per unit of the parameter itself.</param>
public sealed record Evaluation(double[] Responses, double[,]? Jacobian = null)
{
    /// <summary>Why the design has no responses, or null if it has.</summary>
    public string? InvalidReason { get; private init; }

    /// <summary>A design that cannot be built or simulated. Every method steps round it.</summary>
    public static Evaluation Invalid(string reason) => new([]) { InvalidReason = reason };
}
