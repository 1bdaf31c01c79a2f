using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Tests.FieldSolver;

internal static class TestBoards
{
    public static readonly Substrate Rogers = new(3.55, 0, 0.813);

    public static Design Monopole { get; } = Design.Load(Paths.InRepository("hardware/antennas/spline-monopole.toml"));

    /// <summary>Tests run side by side, so each keeps to one thread.</summary>
    public static SolverOptions Sweep(double fromGHz, double toGHz, int points, Fidelity fidelity = Fidelity.Coarse) =>
        new(new FrequencyBand(fromGHz * 1e9, toGHz * 1e9).Sweep(points), MeshRules.For(fidelity)) { Threads = 1 };

    public static Solution Solve(this Board board, SolverOptions options) =>
        Solver.Solve(board, options, TestContext.Current.CancellationToken);

    public static PointMm[] Box(double x0, double y0, double x1, double y1) =>
        [new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)];

    public static CopperLayer Copper(params PointMm[][] polygons) => new(polygons, []);

    /// <summary>A microstrip along y over a full ground, with a port at each end.</summary>
    public static Board Line(double widthMm, double lengthMm, double boardWidthMm = 12)
    {
        var outline = Box(-boardWidthMm / 2, 0, boardWidthMm / 2, lengthMm);
        return new Board(
            Rogers,
            outline,
            [new Port(new PointMm(0, 0), widthMm), new Port(new PointMm(0, lengthMm), widthMm)],
            Copper(Box(-widthMm / 2, 0, widthMm / 2, lengthMm)),
            Copper(outline),
            [],
            Connector.None);
    }

    /// <summary>The same line with its far end left open.</summary>
    public static Board Stub(double widthMm, double lengthMm, double boardWidthMm = 12) =>
        Line(widthMm, lengthMm, boardWidthMm) with { Ports = [new Port(new PointMm(0, 0), widthMm)] };

    public static Board Mapped(this Board board, Func<PointMm, PointMm> map)
    {
        CopperLayer Layer(CopperLayer layer) =>
            new([.. layer.Polygons.Select(p => p.Select(map).ToArray())], [.. layer.Holes.Select(p => p.Select(map).ToArray())]);
        return board with
        {
            Outline = [.. board.Outline.Select(map)],
            Ports = [.. board.Ports.Select(port => port with { At = map(port.At) })],
            Top = Layer(board.Top),
            Bottom = Layer(board.Bottom),
            Vias = [.. board.Vias.Select(via => via with { At = map(via.At) })],
        };
    }

    /// <summary>The largest difference of any S-parameter at any frequency.</summary>
    public static double DistanceTo(this Solution a, Solution b) => a.Network.S.Zip(b.Network.S)
        .SelectMany(pair => pair.First.Cast<System.Numerics.Complex>().Zip(pair.Second.Cast<System.Numerics.Complex>()))
        .Max(pair => (pair.First - pair.Second).Magnitude);

    /// <summary>The frequencies in GHz of the local minima of a trace that lie below a level.</summary>
    public static double[] DipsGHz(this Solution solution, int to, double belowDb)
    {
        double[] db = solution.Network.TraceDb(to, 0);
        return [.. Enumerable.Range(1, db.Length - 2)
            .Where(f => db[f] < belowDb && db[f] < db[f - 1] && db[f] <= db[f + 1])
            .Select(f => solution.Network.FrequenciesHz[f] / 1e9)];
    }
}
