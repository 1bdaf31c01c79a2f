using MathNet.Numerics.LinearAlgebra;

namespace Rtls.Optimization;

/// <summary>
/// The curvature of an objective that is one real response without limits, by damped BFGS updates. A minimax needs none, as its
/// optimum is a corner; a smooth valley cannot be followed without. This is procedure 18.2 of Nocedal and Wright,
/// "Numerical Optimization" (2006), whose s and y are the move and the change of the gradient.
/// </summary>
internal sealed class QuasiNewton
{
    // The book's value: an update leaves at least this share of the curvature along the move.
    private const double LeastBend = 0.2;

    private Matrix<double>? _hessian;

    public Bowl? Bowl => _hessian is null ? null : Bowl.Of(_hessian, new double[_hessian.RowCount]);

    public void Learn(Goal goal, LinearModel from, LinearModel to, double[] move)
    {
        if (goal is not { Function: null, Limits: [], IsScalar: true, Minimize: [var only] })
        {
            return;
        }

        Vector<double> Gradient(LinearModel model) => only.Weight * Vector<double>.Build.Dense(model.Gradient(only.Measure));
        var (s, y) = (Vector<double>.Build.Dense(move), Gradient(to) - Gradient(from));
        _hessian ??= s * y > 0 ? s * y / (s * s) * Matrix<double>.Build.DenseIdentity(move.Length) : null;
        if (_hessian?.Multiply(s) is not { } expected || !(s * expected > 0))
        {
            return;
        }

        // Powell's damping keeps the matrix positive definite where the objective bends down.
        double bend = s * expected;
        y = s * y < LeastBend * bend ? expected + ((1 - LeastBend) * bend / (bend - (s * y)) * (y - expected)) : y;
        _hessian += (y.OuterProduct(y) / (s * y)) - (expected.OuterProduct(expected) / bend);
    }
}
