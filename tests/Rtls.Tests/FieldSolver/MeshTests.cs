using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Rtls.Fdtd;
using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class MeshTests
{
    private static readonly SolverOptions Options = Sweep(0.5, 6, 12);

    [Theory]
    [InlineData(0)]
    [InlineData(1.3)]
    [InlineData(4)]
    public void A_trace_far_thinner_than_the_usual_cell_still_conducts(double shiftMm)
    {
        PointMm[] trace = [new(-2.13, 3.9), new(-1.83, 3.9), new(-1.83 + shiftMm, 8.1), new(-2.13 + shiftMm, 8.1)];
        var top = Copper(Box(-0.9, 0, 0.9, 2), Box(-3, 2, 3, 4), trace, Box(-3, 8, 3, 10), Box(-0.9, 10, 0.9, 12));
        var board = Line(1.8, 12) with { Top = top };

        var solution = board.Solve(Options);

        Assert.Empty(solution.Warnings);
        Assert.Equal(0, solution.Network.TraceDb(1, 0)[0], 0.5);
    }

    [Theory]
    [InlineData(0.15, false)]
    [InlineData(0.01, true)]
    public void A_narrow_gap_stays_open_and_is_reported_if_unresolved(double gapMm, bool reported)
    {
        var board = Line(1.8, 12) with { Top = Copper(Box(-0.9, 0, 0.9, 6.1), Box(-0.9, 6.1 + gapMm, 0.9, 12)) };

        var solution = board.Solve(Options);

        Assert.InRange(solution.Network.TraceDb(1, 0)[0], -50, -20);
        Assert.Equal(reported, solution.Warnings.Any(w => w.Contains("0.01 mm gap in the top copper") && w.Contains(", 6.1")));
    }

    [Fact]
    public void Traces_necks_and_vias_too_thin_to_afford_are_named()
    {
        PointMm[] bowTie = [new(2, 2), new(4, 2), new(3.01, 4), new(4, 6), new(2, 6), new(2.99, 4)];
        var board = Line(1.8, 12) with
        {
            Top = Copper(Box(-0.9, 0, 0.9, 12), Box(-4, 1, -3.98, 5), bowTie),
            Vias = [new Via(new PointMm(0, 11), 0.02)],
        };

        string warnings = string.Join('\n', Model.Of(board, Options).Mesh.Warnings);

        Assert.Contains("trace in the top copper at (-3.99, ", warnings);
        Assert.Contains("trace in the top copper at (3, 4)", warnings);
        Assert.Contains("via of radius 0.02 mm at (0, 11)", warnings);
    }

    [Fact]
    public void Nearly_coincident_edges_and_sharp_wedges_cost_no_time_step()
    {
        var plain = Line(1.8, 12);
        var untidy = plain with
        {
            Ports = [plain.Ports[0], new Port(new PointMm(0.004, 11.999), 1.803)],
            Top = Copper(Box(-0.9, 0, 0.9, 6), Box(-0.898, 6.0002, 0.903, 11.999), [new(2, 2), new(3.5, 2), new(2.5, 7)]),
            Bottom = Copper(Box(-5.999, 0, 6.001, 11.9995)),
        };

        var model = Model.Of(untidy, Options);

        Assert.Empty(model.Mesh.Warnings);
        Assert.Equal(1, model.Grid.StepLightMm / Model.Of(plain, Options).Grid.StepLightMm, 0.02);
        Assert.Equal(0, untidy.Solve(Options).Network.TraceDb(1, 0)[0], 0.1);
    }

    [Fact]
    public void A_board_too_large_for_memory_is_refused_with_the_estimate()
    {
        var error = Assert.Throws<InputException>(
            () => Line(1.8, 3000, 3000).Solve(Sweep(1, 20, 2) with { MemoryBytes = 8_000_000_000 }));

        Assert.Matches(@"cells, about \d+\.\d+ GB, and there is 8\.0 GB", error.Message);
    }

    [Fact]
    public void The_far_fields_samples_count_towards_the_memory()
    {
        var board = Stub(1.8, 8, 8);
        var tight = Options with { MemoryBytes = 52_000_000 };
        var ringing = Options with { MemoryBytes = 56_000_000, RecordFarField = true, Steps = 1_000_000 };
        string Refusal(SolverOptions options) => Assert.Throws<InputException>(() => board.Solve(options)).Cause;

        Assert.True(board.Solve(tight).Converged);
        Assert.Contains("cells, about", Refusal(tight with { RecordFarField = true }));
        Assert.Contains("rings for so long", Refusal(ringing));
    }

    [Fact]
    public void A_slender_spike_is_reported_as_one()
    {
        var board = Stub(1.8, 12) with { Top = Copper(Box(-0.9, 0, 0.9, 3), [new(-0.5, 3), new(0.5, 3), new(0, 11)]) };

        Assert.StartsWith("The slender spike in the top copper", Assert.Single(Model.Of(board, Options).Mesh.Warnings));
    }

    [Fact]
    public void A_port_without_a_ground_is_refused_by_name()
    {
        var error = Assert.Throws<InputException>(
            () => (Line(1.8, 12) with { Bottom = Copper(Box(-6, 0, 6, 5)) }).Solve(Options));

        Assert.StartsWith("Port 2 at (0, 12) has no ground", error.Message);
    }

    [Fact]
    public void Covered_shares_add_up_to_the_polygons_area() => Gen.Double[0.3, 3.5].Array[3, 12].Sample(
        radii =>
        {
            PointMm[] star = [.. radii.Select((r, n) => (r, Way: double.SinCosPi(2.0 * n / radii.Length)))
                .Select(corner => new PointMm(corner.r * corner.Way.CosPi, corner.r * corner.Way.SinPi))];
            double[] xs = [-6, -5, -4, -2.2, -1, 0, 0.3, 0.7, 2, 4, 5, 6], ys = [-6, -5, -4, -1.5, -0.1, 0, 1, 2.5, 4, 5, 6];
            double[] open = Coverage.OpenCells([star], xs, ys);
            int columns = xs.Length - 1;
            double AreaMm2(int i, int j) => (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j]);
            double covered = open.Select((share, n) => (1 - share) * AreaMm2(n % columns, n / columns)).Sum();
            Assert.Equal(Polygon.SignedAreaMm2(star), covered, 1e-6);
        },
        seed: "0000000000a1",
        threads: 1);

    [Fact]
    public void The_time_step_comes_from_the_grids_largest_eigenvalue()
    {
        var axis = new Axis([0, 1, 1.7, 2.1, 2.3, 2.5, 2.9, 3.6, 4.6], absorberCells: 0);
        var secondDifference = Matrix<double>.Build.Dense(7, 7, (row, column) =>
            (row == column ? (1 / axis.CellMm[row]) + (1 / axis.CellMm[row + 1])
                : Math.Abs(row - column) == 1 ? -1 / axis.CellMm[Math.Max(row, column)] : 0)
            / axis.DualMm[row + 1]);

        Assert.Equal(secondDifference.Evd().EigenValues.Max(value => value.Real), axis.HighestModePerMm2(), 0.01);
    }
}
