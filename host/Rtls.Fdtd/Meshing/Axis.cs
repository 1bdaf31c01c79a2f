namespace Rtls.Fdtd.Meshing;

/// <summary>The grid lines along one axis. Cell i lies between lines i and i + 1; the absorber fills both ends.</summary>
internal sealed class Axis
{
    public Axis(double[] linesMm, int absorberCells)
    {
        LinesMm = linesMm;
        AbsorberCells = absorberCells;
        CellMm = [.. linesMm.Skip(1).Select((line, i) => line - linesMm[i])];
        DualMm = [.. linesMm.Select((_, i) => (CellMm[Math.Max(i - 1, 0)] + CellMm[Math.Min(i, Cells - 1)]) / 2)];
        StiffnessPerMm2 = [.. CellMm.Select((cell, i) => ((1 / DualMm[i]) + (1 / DualMm[i + 1])) / cell)];
    }

    public double[] LinesMm { get; }

    public double[] CellMm { get; }

    /// <summary>For each line, the distance between the centres of its two cells.</summary>
    public double[] DualMm { get; }

    /// <summary>For each cell, the diagonal of the second difference: 2 over the cell squared on an even grid.</summary>
    public double[] StiffnessPerMm2 { get; }

    public int Cells => CellMm.Length;

    public int AbsorberCells { get; }

    /// <summary>The cell of a list of rising lines that holds a position, or the nearest one.</summary>
    public static int CellAt(double[] lines, double position)
    {
        int found = lines.AsSpan().BinarySearch(position);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, lines.Length - 2);
    }

    public int CellAt(double positionMm) => CellAt(LinesMm, positionMm);

    public double CentreMm(int cell) => LinesMm[cell] + (CellMm[cell] / 2);

    public int NearestLine(double positionMm)
    {
        int cell = CellAt(positionMm);
        return positionMm < CentreMm(cell) ? cell : cell + 1;
    }

    /// <summary>
    /// The largest eigenvalue of the second difference, which sets the stable time step. Where only a few cells are
    /// small it lies well below the textbook 4 over the smallest cell squared.
    /// </summary>
    public double HighestModePerMm2()
    {
        double low = 0, high = 4 / Math.Pow(CellMm.Min(), 2);
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = ExceedsAllModes(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    // Sturm's test: value x identity less the operator is positive definite if all its pivots are.
    private bool ExceedsAllModes(double value)
    {
        double pivot = value - StiffnessPerMm2[0];
        for (int i = 1; i < Cells && pivot > 0; i++)
        {
            pivot = value - StiffnessPerMm2[i] - (1 / (DualMm[i] * DualMm[i] * CellMm[i - 1] * CellMm[i] * pivot));
        }

        return pivot > 0;
    }
}
