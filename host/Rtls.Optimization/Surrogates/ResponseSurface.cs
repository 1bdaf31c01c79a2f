using MathNet.Numerics.LinearAlgebra;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Every response as a curved function of the move from a centre: a plane, and a process fitted to what it misses.
/// </summary>
/// <param name="stretch">For each parameter, the factor from the unit cube to the process's coordinates.</param>
internal sealed class ResponseSurface(Goal goal, LinearModel plane, GaussianProcess process, double[] stretch)
{
    public double[] Predict(double[] move)
    {
        double[] responses = plane.Predict(move);
        AddScaled(responses, 1, process.Mean(Product(stretch, move)));
        return responses;
    }

    /// <summary>The linear model that touches the surface at a move. Its own moves still count from the centre.</summary>
    public LinearModel Tangent(double[] move)
    {
        double[][] columns = [.. process.Slopes(Product(stretch, move)).Select((slopes, d) => Scaled(stretch[d], slopes))];
        double[] responses = Predict(move);
        foreach (var (d, column) in columns.Index())
        {
            AddScaled(column, 1, plane.Columns[d]);
            AddScaled(responses, -move[d], column);
        }

        return new LinearModel(new Sample(plane.Centre.Design, responses, goal.Score(responses)), columns);
    }

    /// <summary>The second derivatives of a weighted sum of the responses.</summary>
    public Matrix<double> Hessian(double[] move, double[] weights) =>
        process.Hessian(Product(stretch, move), weights).MapIndexed((i, j, value) => stretch[i] * stretch[j] * value);
}
