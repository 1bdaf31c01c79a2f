using Rtls.Fdtd.Meshing;
using Rtls.Files;
using static System.FormattableString;

namespace Rtls.Fdtd;

/// <summary>Refuses a run that would not fit in memory, before the system ends it without a word.</summary>
internal static class MemoryCheck
{
    private const double RuntimeBytes = 50e6;

    // Six floats of field, and on average as much again for absorber and materials.
    private const double BytesPerCell = 56;

    // A recorded field value has 90 bytes of bookkeeping, and some fifty samples.
    private const double BytesPerProbe = 300;

    // What the power balance may add to a run that needs no far field: about 100 MB.
    private const double MostProbesForBalance = 350_000;

    public static bool AffordsPowerBalance(Structure structure, Grid grid, SolverOptions options) =>
        FarFieldProbes(structure, grid) is var probes && probes <= MostProbesForBalance
        && GridBytes(grid) + (probes * BytesPerProbe) <= options.MemoryBytes / 2;

    public static void BeforeRun(Structure structure, Grid grid, SolverOptions options)
    {
        var (x, y, z) = (grid.X.Cells, grid.Y.Cells, grid.Z.Cells);
        double bytes = GridBytes(grid) + (options.RecordFarField ? FarFieldProbes(structure, grid) * BytesPerProbe : 0);
        if (bytes > options.MemoryBytes)
        {
            throw new InputException(
                Invariant($"The board needs {x} x {y} x {z} cells, about {bytes / 1e9:0.0##} GB, {Available(options)}"),
                "Use a coarser mesh or a lower top frequency, and check that lengths are in millimetres.");
        }
    }

    /// <summary>How long a board rings, and so how much is recorded, shows only as it runs.</summary>
    public static void DuringRun(Grid grid, SolverOptions options, long recordedValues)
    {
        double bytes = GridBytes(grid) + (recordedValues * sizeof(float));
        if (bytes > options.MemoryBytes)
        {
            throw new InputException(
                Invariant($"The board rings for so long that its run needs over {bytes / 1e9:0.0##} GB, {Available(options)}"),
                "Use a coarser mesh, leave out the far field, or give the substrate its real loss tangent.");
        }
    }

    // Four values for each cell on the sides of the box, and three for each in the substrate.
    private static double FarFieldProbes(Structure structure, Grid grid)
    {
        double[] Cells(Func<int, (double LowMm, double HighMm)> span) =>
            [.. grid.Axes.Select((axis, a) => axis.CellAt(span(a).HighMm) - axis.CellAt(span(a).LowMm) + 3.0)];
        var (box, board) = (Cells(structure.FullSpan), Cells(structure.BoardSpan));
        return (4 * 2 * ((box[0] * box[1]) + (box[1] * box[2]) + (box[2] * box[0]))) + (3 * board[0] * board[1] * board[2]);
    }

    private static double GridBytes(Grid grid) => RuntimeBytes + (grid.Cells * BytesPerCell);

    private static string Available(SolverOptions options) => Invariant($"and there is {options.MemoryBytes / 1e9:0.0##} GB.");
}
