using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>The fit made linear about one run. Unknowns count in their spreads, and residuals in their deviations.</summary>
/// <param name="Variances">Of each trace's residuals.</param>
/// <param name="Jacobian">Of the model.</param>
internal sealed record FitPoint(
    Unknowns Unknowns, FitRun Run, Vector X, double[] Variances, Vector Residual, Matrix<double> Jacobian)
{
    /// <summary>What was believed beforehand adds the identity.</summary>
    public Matrix<double> Curvature { get; } =
        Jacobian.TransposeThisAndMultiply(Jacobian) + Matrix<double>.Build.DenseIdentity(X.Count);

    /// <summary>After a Levenberg-Marquardt step. With no damping, that is the linear model's best.</summary>
    public Vector Stepped(double damping = 0)
    {
        var damped = Curvature + (damping * Matrix<double>.Build.DiagonalOfDiagonalVector(Curvature.Diagonal()));
        return Unknowns.Moved(X, damped.Solve(Jacobian.TransposeThisAndMultiply(Residual) - Unknowns.Departure(X)));
    }

    /// <summary>How far other unknowns lie from these, in statistical deviations.</summary>
    public double DeviationsTo(Vector x)
    {
        var step = (x - X).PointwiseDivide(Unknowns.Spread);
        return Math.Sqrt(step * (Curvature * step));
    }

    /// <summary>The most that any S-parameter of the board changes on the way to other materials, to first order.</summary>
    public double LargestChangeTo(Vector x) => Run.At(x).Zip(Run.At(X), (moved, s) => (moved - s).Magnitude).Max();
}
