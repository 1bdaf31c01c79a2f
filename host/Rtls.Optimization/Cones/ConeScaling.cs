using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization.Cones;

/// <summary>The Nesterov-Todd scaling of one cone: the symmetric W for which W dual = inverse(W) slack.</summary>
internal sealed class ConeScaling
{
    // W is a hyperbolic rotation about this axis, times this gain.
    private readonly double[] _axis;
    private readonly double _gain;

    public ConeScaling(double[] slack, double[] dual)
    {
        double slackDepth = ConeAlgebra.Depth(slack);
        double dualDepth = ConeAlgebra.Depth(dual);
        double length = Math.Sqrt(2 * (1 + (Dot(slack, dual) / (slackDepth * dualDepth))));
        _axis = Scaled(1 / (slackDepth * length), slack);
        _axis[0] += dual[0] / (dualDepth * length);
        AddScaled(_axis.AsSpan(1), -1 / (dualDepth * length), dual.AsSpan(1));
        _gain = Math.Sqrt(slackDepth / dualDepth);
    }

    public double[] Apply(double[] u) => Rotate(u, 1, _gain);

    public double[] ApplyInverse(double[] u) => Rotate(u, -1, 1 / _gain);

    /// <summary>Writes inverse(W) times a matrix, which is given by its rows.</summary>
    public void ApplyInverse(double[][] rows, double[][] result)
    {
        double[] along = result[0];
        Array.Clear(along);
        for (int i = 1; i < rows.Length; i++)
        {
            AddScaled(along, _axis[i], rows[i]);
        }

        for (int i = 1; i < rows.Length; i++)
        {
            Array.Clear(result[i]);
            AddScaled(result[i], 1 / _gain, rows[i]);
            AddScaled(result[i], -_axis[i] / _gain, rows[0]);
            AddScaled(result[i], _axis[i] / (1 + _axis[0]) / _gain, along);
        }

        for (int j = 0; j < along.Length; j++)
        {
            result[0][j] = ((_axis[0] * rows[0][j]) - along[j]) / _gain;
        }
    }

    private double[] Rotate(double[] u, int sense, double gain)
    {
        double along = Dot(_axis.AsSpan(1), u.AsSpan(1));
        double[] result = Scaled(gain, u);
        AddScaled(result, gain * ((sense * u[0]) + (along / (1 + _axis[0]))), _axis);
        result[0] = gain * ((_axis[0] * u[0]) + (sense * along));
        return result;
    }
}
