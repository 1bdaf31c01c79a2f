using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class EtchTests
{
    private static readonly SolverOptions Options = Sweep(2, 9, 8);

    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.1)]
    public void An_etched_board_is_one_drawn_that_much_smaller(double etchMm) =>
        Assert.InRange((Patch(0) with { EtchMm = etchMm }).Solve(Options).DistanceTo(Patch(etchMm).Solve(Options)), 0, 1e-3);

    [Theory]
    [InlineData(0, 1e-5)]
    [InlineData(0, -1e-5)]
    [InlineData(0.06, 1e-5)]
    public void The_etchs_derivative_matches_central_differences(double etchMm, double stepMm)
    {
        const double WideMm = 1e-3;
        var model = Model.Of(Patch(0) with { EtchMm = etchMm }, Options);
        Board Etched(double moreMm) => Patch(0) with { EtchMm = etchMm + moreMm };
        Solution Solve(Model on, SolverOptions options) => Solver.Solve(on, options, TestContext.Current.CancellationToken);

        var solution = Solve(model, Options with { Nudges = [new Nudge(Etched(stepMm), stepMm)] });

        var even = Options with { Steps = 2 * solution.Steps };
        var differences = Solve(model.Nudged(Etched(WideMm)), even).Network.Trace(0, 0)
            .Zip(Solve(model.Nudged(Etched(-WideMm)), even).Network.Trace(0, 0), (a, b) => (a - b) / (2 * WideMm)).ToArray();
        double error = differences.Zip(solution.Derivatives[0].Trace(0, 0), (a, b) => (a - b).Magnitude).Sum();
        Assert.InRange(error / differences.Sum(d => d.Magnitude), 0, 0.02);
    }

    [Fact]
    public void Copper_stays_on_a_curved_edge_of_the_board()
    {
        PointMm[] round = [.. Enumerable.Range(0, 30)
            .Select(n => double.SinCosPi((n + 0.5) / 15)).Select(way => new PointMm(6 * way.SinPi, 6 - (6 * way.CosPi)))];
        var board = Stub(1.8, 12) with { Outline = round, Ports = [new Port(new PointMm(0, round[0].Y), 1.8)] };
        static double AreaMm2(Board board) => new Structure(board).Bottom.Loops.Sum(Polygon.SignedAreaMm2);

        Assert.All(Enumerable.Range(0, 8).Select(n => 2 + (1.013 * n)), groundMm => Assert.Equal(
            AreaMm2(board with { Bottom = Copper(Box(-7, -1, 7, groundMm - 0.1)) }),
            AreaMm2(board with { Bottom = Copper(Box(-7, -1, 7, groundMm)), EtchMm = 0.1 }),
            0.02));
    }

    [Fact]
    public void A_port_inside_the_edge_follows_its_etched_copper()
    {
        var board = Line(1.8, 10, 8) with
        {
            Ports = [new Port(new PointMm(0, 0.3), 1.8), new Port(new PointMm(0, 9.7), 1.8)],
            Top = Copper(Box(-1, 0.3, 1, 9.7)),
            Bottom = Copper(Box(-3.7, 0.3, 3.7, 9.7)),
            EtchMm = 0.1,
        };

        var solution = board.Solve(Options);

        Assert.Empty(solution.Warnings);
        Assert.Equal(0, solution.Network.TraceDb(1, 0)[0], 0.05);
    }

    // A slotted monopole, with every edge but those on the board's own drawn further back.
    private static Board Patch(double e) => Stub(1.8, 14, 12) with
    {
        Top = new CopperLayer(
            [Box(-0.9 + e, 0, 0.9 - e, 8), Box(-4 + e, 6.2 + e, 4.3 - e, 12.6 - e)],
            [Box(-2 - e, 8.4 - e, 1.7 + e, 10.6 + e)]),
        Bottom = Copper(Box(-6, 0, 6, 5.1 - e)),
    };
}
