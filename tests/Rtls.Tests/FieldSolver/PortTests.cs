using System.Numerics;
using Rtls.Fdtd;
using Rtls.Files;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>Ports as users draw them. A 50-ohm line between two of them must pass nearly everything.</summary>
public sealed class PortTests
{
    private static readonly SolverOptions Options = Sweep(1, 6, 6);

    [Theory]
    [InlineData(0.2, false)]
    [InlineData(0.5, true)]
    public void A_port_moves_in_to_a_ground_that_is_pulled_back_and_says_so(double backMm, bool withSma)
    {
        var board = Line(1.8, 10, 8) with
        {
            Bottom = Copper(Box(-3.8, backMm, 3.8, 10 - backMm)),
            Connector = withSma ? Connector.Sma : Connector.None,
        };

        var solution = board.Solve(Options);

        AssertMatched(solution);
        Assert.StartsWith(FormattableString.Invariant($"Port 2 at (0, 10) is driven {backMm} mm further"), solution.Warnings[1]);
    }

    [Fact]
    public void A_port_that_misses_the_board_by_a_rounding_is_put_on_it()
    {
        var solution = WithPorts(Line(1.8, 10, 8), 1.8, -0.04, 10.04).Solve(Options);

        Assert.Empty(solution.Warnings);
        Assert.InRange(solution.DistanceTo(Line(1.8, 10, 8).Solve(Options)), 0, 1e-3);
    }

    [Fact]
    public void A_coplanar_line_may_start_a_little_after_its_port() => AssertMatched(Coplanar(lateMm: 0.04).Solve(Options));

    [Fact]
    public void An_SMA_keeps_clear_of_a_line_that_runs_on_behind_its_port() =>
        AssertMatched(WithPorts(Line(1.8, 10, 8) with { Connector = Connector.Sma }, 1.8, 1.2, 8.8).Solve(Options));

    [Fact]
    public void A_coplanar_port_inside_the_edge_is_the_same_along_x_and_y()
    {
        var alongY = WithPorts(Coplanar(), 1.5, 1, 9);

        var (y, x) = (alongY.Solve(Options), alongY.Mapped(p => new PointMm(p.Y, p.X)).Solve(Options));

        AssertMatched(x);
        Assert.InRange(x.DistanceTo(y), 0, 0.01);
    }

    [Fact]
    public void A_port_inside_a_via_is_a_short_and_needs_no_long_run()
    {
        var solution = (Stub(1.8, 8, 8) with { Vias = [new Via(new PointMm(0, 0.3), 1)] }).Solve(Options);

        Assert.True(solution.Converged);
        Assert.All(solution.Network.Trace(0, 0), s => Assert.Equal(new Complex(-1, 0), s));
    }

    [Fact]
    public void Ports_that_would_be_shorted_are_refused_by_name()
    {
        static string Refusal(Board board) => Assert.Throws<InputException>(() => Model.Of(board, Options)).Message;
        var pair = Line(1.8, 10) with
        {
            Ports = [new Port(new PointMm(-1.6, 0), 1.8), new Port(new PointMm(1.6, 0), 1.8)],
            Top = Copper(Box(-2.5, 0, -0.7, 8), Box(0.7, 0, 2.5, 8)),
            Connector = Connector.Sma,
        };

        Assert.StartsWith("Port 1 at (-1.6, 0) is so near port 2", Refusal(pair));
        Assert.StartsWith("Port 1 at (0, 0) is so wide that it reaches", Refusal(WithPorts(Coplanar(), 5, 0, 10)));
        Assert.StartsWith("Port 1 at (0, 0) is so wide that it sticks", Refusal(WithPorts(Line(1.8, 10), 50, 0, 10)));
        Assert.Contains("would short it", Refusal(WithPorts(Line(5, 10) with { Connector = Connector.Sma }, 1, 0, 10)));
    }

    [Fact]
    public void A_port_much_wider_than_its_line_gets_a_warning() => Assert.StartsWith(
        "Port 1 at (0, 0) is 4 mm wide and its line 1.8 mm",
        Model.Of(WithPorts(Line(1.8, 10), 4, 0, 10), Options).Mesh.Warnings[0]);

    private static Board Coplanar(double lateMm = 0) => Line(2.4, 10, 8) with
    {
        Top = Copper(Box(-1.2, lateMm, 1.2, 10 - lateMm), Box(-4, 0, -1.45, 10), Box(1.45, 0, 4, 10)),
        Bottom = Copper(),
    };

    private static Board WithPorts(Board board, double widthMm, double firstMm, double secondMm) =>
        board with { Ports = [new Port(new PointMm(0, firstMm), widthMm), new Port(new PointMm(0, secondMm), widthMm)] };

    // At the lowest frequency, where the ends' own reactances are small.
    private static void AssertMatched(Solution solution)
    {
        Assert.InRange(solution.Network.TraceDb(0, 0)[0], -100, -20);
        Assert.Equal(0, solution.Network.TraceDb(1, 0)[0], 0.05);
    }
}
