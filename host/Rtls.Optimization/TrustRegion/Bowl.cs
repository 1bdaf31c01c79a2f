using MathNet.Numerics.LinearAlgebra;
using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>Convex curvature that is added to the objective: |Rows (move - Bottom)|^2.</summary>
internal sealed record Bowl(double[][] Rows, double[] Bottom)
{
    /// <summary>Half the Hessian's quadratic form, without the directions in which it bends down. Null if none is left.</summary>
    public static Bowl? Of(Matrix<double> hessian, double[] bottom)
    {
        var parts = hessian.Evd(Symmetricity.Symmetric);
        double[][] rows =
        [
            .. parts.EigenValues.Index().Where(value => value.Item.Real > 0)
                .Select(value => (Math.Sqrt(value.Item.Real / 2) * parts.EigenVectors.Column(value.Index)).ToArray()),
        ];
        return rows.Length > 0 ? new Bowl(rows, bottom) : null;
    }

    public double At(double[] move)
    {
        double[] offset = Vectors.Difference(move, Bottom);
        return Rows.Sum(row => Math.Pow(Vectors.Dot(row, offset), 2));
    }
}
