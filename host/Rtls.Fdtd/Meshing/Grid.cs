namespace Rtls.Fdtd.Meshing;

/// <summary>A graded Yee grid and its time step.</summary>
/// <param name="Axes">x, y and z.</param>
/// <param name="StepLightMm">The time step, as the distance that light covers in it.</param>
internal sealed record Grid(Axis[] Axes, double StepLightMm)
{
    /// <summary>The time step's share of the largest stable one.</summary>
    public const double Courant = 0.99;

    public Axis X => Axes[0];

    public Axis Y => Axes[1];

    public Axis Z => Axes[2];

    public long Cells => (long)X.Cells * Y.Cells * Z.Cells;

    public static Grid Of(params Axis[] axes) => new(axes, Courant * 2 / Math.Sqrt(axes.Sum(axis => axis.HighestModePerMm2())));

    /// <summary>The length of an edge, or of the dual edge that pierces a face.</summary>
    public double LengthMm(FieldPoint point) => ExtentMm(point, point.Axis);

    /// <summary>The area of a face, or of the dual face that an edge pierces.</summary>
    public double AreaMm2(FieldPoint point) => ExtentMm(point, (point.Axis + 1) % 3) * ExtentMm(point, (point.Axis + 2) % 3);

    private double ExtentMm(FieldPoint point, int axis) =>
        (point.IsMidCell(axis) ? Axes[axis].CellMm : Axes[axis].DualMm)[point.Node[axis]];
}

/// <summary>A node of the grid. It also names the three edges that leave it upward, and the three faces between them.</summary>
internal readonly record struct Node(int I, int J, int K)
{
    public int this[int axis] => axis == 0 ? I : axis == 1 ? J : K;

    public Node Step(int axis, int by) => axis == 0 ? new(I + by, J, K) : axis == 1 ? new(I, J + by, K) : new(I, J, K + by);
}

/// <summary>One stored number: the electric field along an edge, or the magnetic field through a face.</summary>
internal readonly record struct FieldPoint(Node Node, int Axis, bool IsMagnetic)
{
    /// <summary>Whether the value lies half a cell beyond its node along an axis.</summary>
    public bool IsMidCell(int axis) => (axis == Axis) != IsMagnetic;
}
