using Rtls.Fdtd.Analysis;
using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Rf;
using Rtls.Rf.Boards;
using static System.FormattableString;

namespace Rtls.Fdtd;

/// <summary>A board made discrete: all that a run needs, and nothing that changes during one.</summary>
internal sealed record Model(Structure Structure, Mesh Mesh, PortLayout[] Ports, Medium Medium, Timing Timing)
{
    // Six floats of field, and on average as much again for absorber, materials and samples.
    private const double BytesPerCell = 56;

    public Grid Grid => Medium.Grid;

    public static Model Of(Board board, SolverOptions options)
    {
        var band = FrequencyBand.Around(options.FrequenciesHz);
        var designBand = options.DesignBand ?? band;
        var structure = new Structure(board);
        var mesh = new Mesh(structure, options.Rules, designBand.HighHz);
        CheckMemory(mesh.Grid, options.MemoryBytes);
        PortLayout[] ports = [.. Enumerable.Range(0, board.Ports.Count).Select(port => PortLayout.Of(structure, mesh, port))];
        var timing = new Timing(band, designBand, mesh.Grid.StepLightMm);
        return new Model(structure, mesh, ports, new Medium(structure, mesh.Grid, ports), timing);
    }

    /// <summary>A slightly different board on this grid and clock, so that the two differ by the geometry alone.</summary>
    public Model Nudged(Board board)
    {
        var structure = new Structure(board, Structure);
        return this with { Structure = structure, Medium = new Medium(structure, Mesh.Following(structure), Ports, Medium) };
    }

    private static void CheckMemory(Grid grid, long availableBytes)
    {
        double bytes = grid.Cells * BytesPerCell;
        if (bytes > availableBytes)
        {
            throw new InputException(
                Invariant($"The board needs {grid.X.Cells} x {grid.Y.Cells} x {grid.Z.Cells} cells, ")
                    + Invariant($"about {bytes / 1e9:0.0##} GB, and there is {availableBytes / 1e9:0.0##} GB."),
                "Use a coarser mesh or a lower top frequency, and check that lengths are in millimetres.");
        }
    }
}
