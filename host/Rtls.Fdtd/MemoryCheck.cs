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

    // The far field's box has four values on each cell of its sides, each with its bookkeeping and some dozen samples.
    private const double BytesPerSurfaceCell = 900;

    public static void BeforeRun(Grid grid, SolverOptions options)
    {
        var (x, y, z) = ((double)grid.X.Cells, (double)grid.Y.Cells, (double)grid.Z.Cells);
        double surfaceCells = options.RecordFarField ? 2 * ((x * y) + (y * z) + (z * x)) : 0;
        double bytes = GridBytes(grid) + (surfaceCells * BytesPerSurfaceCell);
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

    private static double GridBytes(Grid grid) => RuntimeBytes + (grid.Cells * BytesPerCell);

    private static string Available(SolverOptions options) => Invariant($"and there is {options.MemoryBytes / 1e9:0.0##} GB.");
}
