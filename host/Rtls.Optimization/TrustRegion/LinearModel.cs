using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>The responses to first order round a simulated design.</summary>
/// <param name="Columns">For each parameter, the derivatives of the responses per whole range of that parameter.</param>
internal sealed record LinearModel(Sample Centre, double[][] Columns)
{
    public double[] Predict(double[] unitStep)
    {
        double[] responses = [.. Centre.Responses];
        for (int d = 0; d < Columns.Length; d++)
        {
            Vectors.AddScaled(responses, unitStep[d], Columns[d]);
        }

        return responses;
    }

    public double[] Predict(int parameter, double unitStep)
    {
        double[] responses = [.. Centre.Responses];
        Vectors.AddScaled(responses, unitStep, Columns[parameter]);
        return responses;
    }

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
