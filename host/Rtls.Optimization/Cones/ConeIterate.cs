using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization.Cones;

/// <summary>One cone's share of an interior-point iteration. The private vectors are all in the scaled space.</summary>
internal sealed class ConeIterate
{
    private readonly Cone _cone;
    private ConeScaling _scaling = null!;

    // The image of both the slack and the dual.
    private double[] _point = [];
    private double[] _residual = [];

    // What the steps of the slack and the dual are to add up to.
    private double[] _target = [];
    private double[] _slackStep = [];
    private double[] _dualStep = [];

    public ConeIterate(Cone cone, double dualStart)
    {
        _cone = cone;
        Slack = [.. cone.Offset];
        Slack[0] = Math.Max(Slack[0], Norm(Slack.AsSpan(1)) + 1);
        Dual = new double[Slack.Length];
        Dual[0] = dualStart;
        ScaledRows = [.. cone.Rows.Select(row => new double[row.Length])];
    }

    public double[] Slack { get; }

    public double[] Dual { get; }

    public double[][] ScaledRows { get; }

    /// <summary>Opens an iteration and aims at a zero gap. False if the iterate is no longer inside the cone.</summary>
    public bool TryScale(double[] x)
    {
        _scaling = new ConeScaling(Slack, Dual);
        _scaling.ApplyInverse(_cone.Rows, ScaledRows);
        _point = _scaling.Apply(Dual);
        _target = Scaled(-1, _point);
        double[] residual = new double[Slack.Length];
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = _cone.Offset[i] - Slack[i] + Dot(_cone.Rows[i], x);
        }

        _residual = _scaling.ApplyInverse(residual);
        return ConeAlgebra.Depth(_point) is > 0 and < double.PositiveInfinity;
    }

    /// <summary>Aims at a given gap instead, less the second-order term of the step found so far.</summary>
    public void AimAtCentralPath(double gap)
    {
        double[] correction = ConeAlgebra.Product(_slackStep, _dualStep);
        correction[0] -= gap;
        AddScaled(_target, -1, ConeAlgebra.Quotient(correction, _point));
    }

    public void AddToRightSide(double[] right)
    {
        for (int i = 0; i < Dual.Length; i++)
        {
            AddScaled(right, Dual[i], _cone.Rows[i]);
            AddScaled(right, _target[i] - _residual[i], ScaledRows[i]);
        }
    }

    /// <summary>Derives this cone's steps from that of x.</summary>
    public void Follow(double[] direction)
    {
        _slackStep = new double[Slack.Length];
        _dualStep = new double[Slack.Length];
        for (int i = 0; i < Slack.Length; i++)
        {
            _slackStep[i] = _residual[i] + Dot(ScaledRows[i], direction);
            _dualStep[i] = _target[i] - _slackStep[i];
        }
    }

    public double StepToBoundary() =>
        Math.Min(ConeAlgebra.StepToBoundary(_point, _slackStep), ConeAlgebra.StepToBoundary(_point, _dualStep));

    public void Advance(double length)
    {
        AddScaled(Slack, length, _scaling.Apply(_slackStep));
        AddScaled(Dual, length, _scaling.ApplyInverse(_dualStep));
    }
}
