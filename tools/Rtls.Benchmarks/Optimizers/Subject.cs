using Rtls.Optimization;

namespace Rtls.Benchmarks.Optimizers;

/// <summary>A problem of the benchmark.</summary>
/// <param name="Exact">The responses without noise, by which a result is judged.</param>
/// <param name="Quality">An objective in the unit in which results are compared.</param>
internal sealed record Subject(
    string Name, Parameter[] Parameters, Measure Measure, Func<double[], double[]> Exact, Func<double, double> Quality,
        int Budget)
{
    /// <summary>What a method sees, if not the exact responses.</summary>
    public Func<double[], double[]>? Noisy { get; init; }

    public Func<double[], double[]>? LowFidelity { get; init; }

    public Resonances? Resonances { get; init; }

    public Func<double[], double[]> Seen => Noisy ?? Exact;

    /// <summary>Responses and nothing else, as the peers get them.</summary>
    public Problem BlackBox => new(Parameters, new Formula(Seen), new Goal(Measure));

    /// <summary>
    /// Griewank, Rastrigin and Rosenbrock. The bounds are lopsided, or a first probe of their middle would win.
    /// </summary>
    public static IEnumerable<Subject> Functions(int n) =>
    [
        Function("Griewank", n, -80, 120, x =>
            1 + (x.Sum(v => v * v) / 4000) - x.Select((v, i) => Math.Cos(v / Math.Sqrt(i + 1))).Aggregate((a, b) => a * b)),
        Function("Rastrigin", n, -4.1, 6.14, x => x.Sum(v => (v * v) + 10 - (10 * Math.Cos(2 * Math.PI * v)))),
        Function("Rosenbrock", n, -2, 2, x =>
            x.Zip(x[1..], (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum()),
    ];

    /// <summary>Anywhere within the bounds.</summary>
    public double[] Start(int seed) => BlackBox.FromUnit(new Random(7919 * (seed + 1)).Uniform(Parameters.Length));

    private static Subject Function(string name, int n, double lower, double upper, Func<double[], double> formula) => new(
        $"{name} {n}",
        [.. Enumerable.Range(0, n).Select(d => new Parameter($"x{d}", lower, upper))],
        Measure.Largest("f", [0]),
        x => [formula(x)],
        value => value,
        50 * (n + 1));
}

internal class Formula(Func<double[], double[]> responses) : IModel
{
    public Evaluation Evaluate(double[] design, CancellationToken cancellation) => new(responses(design));
}

/// <summary>Gives the derivatives of the exact responses for nothing, as an adjoint solver would.</summary>
internal sealed class DifferentiableFormula(Subject subject) : Formula(subject.Seen), IDifferentiableModel
{
    private const double Step = 1e-6;

    public Evaluation EvaluateWithJacobian(double[] design, CancellationToken cancellation)
    {
        double[] responses = subject.Seen(design);
        double[,] jacobian = new double[responses.Length, design.Length];
        for (int d = 0; d < design.Length; d++)
        {
            double[] At(double shift) => subject.Exact([.. design.Select((x, k) => k == d ? x + shift : x)]);
            foreach (var (i, (above, below)) in At(Step).Zip(At(-Step)).Index())
            {
                jacobian[i, d] = (above - below) / (2 * Step);
            }
        }

        return new Evaluation(responses, jacobian);
    }
}
