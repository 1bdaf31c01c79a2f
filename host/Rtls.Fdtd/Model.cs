using Rtls.Fdtd.Analysis;
using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd;

/// <summary>A board made discrete: all that a run needs, and nothing that changes during one.</summary>
internal sealed record Model(Structure Structure, Mesh Mesh, PortLayout[] Ports, Medium Medium, Timing Timing)
{
    public Grid Grid => Medium.Grid;

    public static Model Of(Board board, SolverOptions options)
    {
        var band = FrequencyBand.Around(options.FrequenciesHz);
        var designBand = options.DesignBand ?? band;
        var structure = new Structure(board);
        var mesh = new Mesh(structure, options.Rules, designBand.HighHz);
        MemoryCheck.BeforeRun(structure, mesh.Grid, options);
        PortLayout[] ports = [.. Enumerable.Range(0, board.Ports.Count).Select(port => PortLayout.Of(structure, mesh, port))];
        double longSideMm = Enumerable.Range(0, 2).Select(structure.BoardSpan).Max(span => span.HighMm - span.LowMm);
        var timing = new Timing(band, designBand, mesh.Grid.StepLightMm, longSideMm * Math.Sqrt(board.Substrate.EpsR));
        return new Model(structure, mesh, ports, new Medium(structure, mesh.Grid, ports), timing);
    }

    /// <summary>A slightly different board on this grid and clock, so that the two differ by the geometry alone.</summary>
    public Model Nudged(Board board)
    {
        var structure = new Structure(board, Structure);
        return this with { Structure = structure, Medium = new Medium(structure, Mesh.Following(structure), Ports, Medium) };
    }
}
