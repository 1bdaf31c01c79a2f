using Rtls.Optimization;

namespace Rtls.Tests.Optimization;

/// <summary>A formula as a model. It returns null for an invalid design; its own Jacobian is by central differences.</summary>
internal sealed class FormulaModel(Func<double[], double[]> formula) : IDifferentiableModel
{
    public List<double[]> Runs { get; } = [];

    public List<int> Batches { get; } = [];

    public int BatchSize { get; init; } = 1;

    /// <summary>The size of the jumps that the responses make from one cell of the design space to the next.</summary>
    public double Noise { get; init; }

    public Evaluation Evaluate(double[] design, CancellationToken cancellation)
    {
        Runs.Add(design);
        double cell = design.Select((value, d) => Math.Floor(value * 50) * Math.Sqrt(d + 2)).Sum();
        return formula(design) is { } responses
            ? new Evaluation([.. responses.Select((value, i) => value + (Noise * Math.Sin((1e3 * cell) + (0.3 * i))))])
            : Evaluation.Invalid("the parts overlap");
    }

    public IReadOnlyList<Evaluation> EvaluateAll(IReadOnlyList<double[]> designs, CancellationToken cancellation)
    {
        Batches.Add(designs.Count);
        return [.. designs.Select(design => Evaluate(design, cancellation))];
    }

    public Evaluation EvaluateWithJacobian(double[] design, CancellationToken cancellation)
    {
        const double Step = 1e-6;
        var evaluation = Evaluate(design, cancellation);
        double[,] jacobian = new double[evaluation.Responses.Length, design.Length];
        for (int d = 0; d < design.Length && evaluation.InvalidReason is null; d++)
        {
            double[] At(double shift) => formula([.. design.Select((x, i) => i == d ? x + shift : x)]) ?? formula(design);
            foreach (var (i, (above, below)) in At(Step).Zip(At(-Step)).Index())
            {
                jacobian[i, d] = (above - below) / (2 * Step);
            }
        }

        return evaluation with { Jacobian = jacobian };
    }
}

/// <summary>A formula that gives no derivatives.</summary>
internal sealed class BlackBox(Func<double[], double[]> formula) : IModel
{
    public Evaluation Evaluate(double[] design, CancellationToken cancellation) =>
        formula(design) is { } responses ? new Evaluation(responses) : Evaluation.Invalid("the parts overlap");
}
