using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization.Cones;

/// <summary>The constraint u[0] >= |u[1..]| on u = Offset + Rows x. With one row it is a linear inequality.</summary>
internal sealed record Cone(double[] Offset, double[][] Rows);

/// <param name="Multipliers">For each cone, the fall in cost for each unit added to its Offset[0].</param>
internal sealed record ConeSolution(double[] X, double[] Multipliers);

/// <summary>
/// Minimizes a linear cost over second-order cones, by a dense primal-dual interior-point method with Mehrotra's corrector.
/// The program must be feasible and bounded, and scaled so that its solution is of order one.
/// </summary>
internal sealed class ConeSolver
{
    private const int MaxIterations = 80;
    private const double Tolerance = 1e-9;
    private const double FractionToBoundary = 0.99;

    // Keeps the normal matrix positive definite against rounding near the solution.
    private const double DiagonalLift = 1e-13;

    private readonly double[] _cost;
    private readonly double[] _x;
    private readonly ConeIterate[] _cones;

    // The share of the starting point's residuals that is left: a Newton step of length a removes the fraction a.
    private double _infeasibility = 1;

    private ConeSolver(double[] cost, IReadOnlyList<Cone> cones)
    {
        _cost = cost;
        _x = new double[cost.Length];
        double dualStart = Math.Max(1, Norm(cost));
        _cones = [.. cones.Select(cone => new ConeIterate(cone, dualStart))];
    }

    private double Gap => _cones.Sum(cone => Dot(cone.Slack, cone.Dual));

    private bool HasConverged => _infeasibility < Tolerance && Gap < Tolerance * Math.Max(1, Math.Abs(Dot(_cost, _x)));

    public static ConeSolution Minimize(double[] cost, IReadOnlyList<Cone> cones)
    {
        var solver = new ConeSolver(cost, cones);
        for (int i = 0; i < MaxIterations && !solver.HasConverged; i++)
        {
            if (!solver.TryAdvance())
            {
                break;
            }
        }

        return new ConeSolution(solver._x, [.. solver._cones.Select(cone => cone.Dual[0])]);
    }

    /// <summary>False once rounding has put the iterate on a boundary, where it is as accurate as it can get.</summary>
    private bool TryAdvance()
    {
        if (!_cones.All(cone => cone.TryScale(_x)))
        {
            return false;
        }

        var normal = FactorNormalMatrix();
        SolveNewtonSystem(normal);
        double centring = Math.Pow(1 - Math.Min(1, StepToBoundary()), 3) * Gap / _cones.Length;
        Array.ForEach(_cones, cone => cone.AimAtCentralPath(centring));
        double[] direction = SolveNewtonSystem(normal);

        double length = Math.Min(1, FractionToBoundary * StepToBoundary());
        if (!(length > 0) || !direction.All(double.IsFinite))
        {
            return false;
        }

        AddScaled(_x, length, direction);
        Array.ForEach(_cones, cone => cone.Advance(length));
        _infeasibility *= 1 - length;
        return true;
    }

    private double StepToBoundary() => _cones.Min(cone => cone.StepToBoundary());

    private Cholesky<double> FactorNormalMatrix()
    {
        int n = _x.Length;
        double[] lower = new double[n * n];
        foreach (double[] row in _cones.SelectMany(cone => cone.ScaledRows))
        {
            for (int j = 0; j < n; j++)
            {
                if (row[j] != 0)
                {
                    AddScaled(lower.AsSpan(j * n), row[j], row.AsSpan(0, j + 1));
                }
            }
        }

        return Matrix<double>.Build
            .Dense(n, n, (i, j) => lower[(Math.Max(i, j) * n) + Math.Min(i, j)] * (i == j ? 1 + DiagonalLift : 1))
            .Cholesky();
    }

    private double[] SolveNewtonSystem(Cholesky<double> normal)
    {
        double[] right = Scaled(-1, _cost);
        Array.ForEach(_cones, cone => cone.AddToRightSide(right));
        double[] direction = normal.Solve(Vector<double>.Build.Dense(right)).ToArray();
        Array.ForEach(_cones, cone => cone.Follow(direction));
        return direction;
    }
}
