using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>The responses to first order round a simulated design: equation (4) of Bekasiewicz (2023).</summary>
/// <param name="Columns">For each parameter, the derivatives of the responses per whole range of that parameter.</param>
internal sealed record LinearModel(Sample Centre, double[][] Columns)
{
    // A parameter counts as at least a tenth as fast as the mean, or the region would be endless along one without effect.
    private const double SlowestSquare = 0.01;

    /// <summary>Curvature of the objective, if any is known.</summary>
    public Bowl? Bowl { get; init; }

    /// <summary>The curved model whose tangent this is, if any. Steps are then sought on it.</summary>
    public ResponseSurface? Surface { get; init; }

    /// <summary>For each parameter, how much a move of it counts in the length of a step.</summary>
    public double[] Metric { get; init; } = [.. Columns.Select(_ => 1.0)];

    public IEnumerable<int> Parameters => Enumerable.Range(0, Columns.Length);

    public static LinearModel Flat(Sample centre) =>
        new(centre, [.. centre.Design.Select(_ => new double[centre.Responses.Length])]);

    public double Length(double[] unitStep) => Vectors.Norm(Vectors.Product(Metric, unitStep));

    /// <summary>
    /// A metric in which the parameters that move the responses faster, and so bend them sooner, count for more: a power of each
    /// one's speed over the mean. A measure of one term has no say, since its slope vanishes where it is least.
    /// </summary>
    public double[] SpeedMetric(Goal goal, double power)
    {
        double[] speeds = new double[Columns.Length];
        foreach (var measure in goal.Measures)
        {
            double[] squares = [.. Columns.Select(column => measure.Terms.Sum(i => Math.Pow(measure.Term(column, i), 2)))];
            Vectors.AddScaled(speeds, squares.Sum() > 0 ? (measure.Terms.Length - 1) / squares.Sum() : 0, squares);
        }

        double mean = speeds.Average();
        return [.. speeds.Select(square => mean > 0 ? Math.Pow(Math.Max(square / mean, SlowestSquare), power / 2) : 1)];
    }

    /// <summary>
    /// Broyden's rank-one update of some columns: equation (6) of Koziel, Pietrenko-Dabrowska and Leifsson. With all of them,
    /// the model then gives these responses there.
    /// </summary>
    public LinearModel Broyden(double[] unitStep, double[] responses, IEnumerable<int> parameters)
    {
        double[] error = Vectors.Difference(responses, Predict(unitStep));
        double squaredLength = Vectors.Dot(unitStep, unitStep);
        double[][] columns = [.. Columns];
        foreach (int d in parameters.Where(d => unitStep[d] != 0))
        {
            columns[d] = Vectors.Plus(columns[d], unitStep[d] / squaredLength, error);
        }

        return this with { Columns = columns };
    }

    public double[] Predict(double[] unitStep)
    {
        double[] responses = [.. Centre.Responses];
        for (int d = 0; d < Columns.Length; d++)
        {
            Vectors.AddScaled(responses, unitStep[d], Columns[d]);
        }

        return responses;
    }

    public double[] Predict(int parameter, double unitStep) => Vectors.Plus(Centre.Responses, unitStep, Columns[parameter]);

    /// <summary>The gradient of the term that is a measure's largest at the centre.</summary>
    public double[] Gradient(Measure measure)
    {
        double[] r = Centre.Responses;
        int i = measure.Terms.MaxBy(term => measure.Term(r, term));
        double size = Math.Max(measure.Term(r, i), double.Epsilon);
        return [.. Columns.Select(c => measure.IsMagnitude ? ((r[i] * c[i]) + (r[i + 1] * c[i + 1])) / size : c[i])];
    }

    /// <summary>A bound on how fast a measure can change with distance in the unit cube.</summary>
    public double Slope(Measure measure) => Math.Sqrt(measure.Terms.Max(first => Columns.Sum(column =>
    {
        var term = column.AsSpan(first, measure.ResponsesPerTerm);
        return Vectors.Dot(term, term);
    })));
}
