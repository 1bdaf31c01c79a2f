using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rtls.Fdtd;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>What any correct solver must conserve, and what must not change its answer.</summary>
public sealed class ConservationTests
{
    /// <summary>A lopsided junction with a port on each side, a hole and a via.</summary>
    internal static Board FourPort { get; } = new(
        Rogers with { TanDelta = 0.01 },
        Box(0, 0, 14, 12),
        [new(new(4, 0), 1.8), new(new(14, 5), 1.4), new(new(9, 12), 2.2), new(new(0, 7), 1.8)],
        new CopperLayer(
            [
                Box(3.1, 0, 4.9, 6), Box(7, 4.3, 14, 5.7), Box(7.9, 6, 10.1, 12), Box(0, 6.1, 6, 7.9),
                [new(2.5, 3), new(11, 3.5), new(10.5, 9.5), new(3, 9)],
            ],
            [Box(5.5, 5, 7.5, 7)]),
        Copper(Box(0, 0, 14, 12)),
        [new Via(new PointMm(9, 7.5), 0.45)],
        Connector.None);

    [Fact]
    public void A_four_port_is_reciprocal_and_passive()
    {
        var network = FourPort.Solve(Sweep(1, 10, 46)).Network;

        foreach (var s in network.S.Select(Matrix<Complex>.Build.DenseOfArray))
        {
            Assert.InRange((s - s.Transpose()).Enumerate().Max(value => value.Magnitude), 0, 1e-3);
            Assert.InRange(s.L2Norm(), 0.9, 1);
        }

        Assert.All(Enumerable.Range(1, 3), to => Assert.True(network.TraceDb(to, 0).Max() > -10, "A port is not connected."));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_lossless_antenna_radiates_all_that_it_accepts(bool withConnector)
    {
        var connector = withConnector ? Connector.Sma : Connector.None;
        var board = Monopole.Build(Monopole.Start) with { Substrate = Rogers, Connector = connector };
        var options = Sweep(4, 10, 4, Fidelity.Normal) with { RecordFarField = true };

        var field = board.Solve(options).FarFieldAt(options.FrequenciesHz, TestContext.Current.CancellationToken);

        Assert.All(field.Patterns, pattern => Assert.Equal(1, pattern.RadiatedShare / pattern.AcceptedShare, 0.015));
    }

    [Theory]
    [InlineData("Coarse", 0.006)]
    [InlineData("Normal", 0.002)]
    public void The_absorber_reflects_too_little_to_show_at_the_port(string fidelity, double most)
    {
        var board = Monopole.Build(Monopole.Start) with { Connector = Connector.None };
        var near = Sweep(3.1, 10.6, 76, Enum.Parse<Fidelity>(fidelity));
        var far = near with { Rules = near.Rules with { AirMargin = 1, AbsorberCells = 8 } };

        var (close, distant) = (board.Solve(near), board.Solve(far));

        Assert.True(distant.Cells > 1.5 * close.Cells);
        Assert.InRange(close.DistanceTo(distant), 0, most);
    }

    [Fact]
    public void Results_do_not_depend_on_the_number_of_threads()
    {
        var board = Monopole.Build(Monopole.Start);
        Solution With(int threads) => board.Solve(Sweep(3.1, 10.6, 31) with { Threads = threads });

        var alone = With(1);

        Assert.All([With(2), With(4)], shared => Assert.Equal((alone.Steps, 0), (shared.Steps, alone.DistanceTo(shared))));
    }

    [Theory]
    [InlineData(1, 0, 0, 1)]
    [InlineData(-1, 0, 0, 1)]
    [InlineData(1, 0, 0, -1)]
    [InlineData(0, 1, -1, 0)]
    [InlineData(0, -1, 1, 0)]
    public void Moving_turning_or_mirroring_a_board_changes_nothing(int xx, int xy, int yx, int yy)
    {
        var board = Monopole.Build(Monopole.Start);
        var turned = board.Mapped(p => new PointMm((xx * p.X) + (xy * p.Y) + 31.7, (yx * p.X) + (yy * p.Y) - 4.2));

        Assert.InRange(board.Solve(Sweep(3.1, 10.6, 31)).DistanceTo(turned.Solve(Sweep(3.1, 10.6, 31))), 0, 0.003);
    }

    [Fact]
    public void Extrapolating_the_ring_down_gives_what_waiting_for_it_would()
    {
        var patch = Stub(1.8, 22, boardWidthMm: 18) with { Top = Copper(Box(-0.9, 0, 0.9, 8), Box(-3, 8, 7, 18)) };
        var options = Sweep(5, 10, 201);
        double energyLeft = 1;

        var stopped = patch.Solve(options);
        var patient = patch.Solve(options with { Steps = 12 * stopped.Steps, Progress = p => energyLeft = p.EnergyLeft });

        Assert.InRange(energyLeft, 0, 1e-7);
        Assert.NotEmpty(stopped.DipsGHz(0, belowDb: -1));
        Assert.InRange(stopped.DistanceTo(patient), 0, options.Rules.Tolerance);
    }

    [Fact]
    public void Finer_meshes_agree_ever_better()
    {
        var board = Monopole.Build(Monopole.Start);
        Solution On(Fidelity fidelity) => board.Solve(Sweep(3.1, 10.6, 31, fidelity));

        var fine = On(Fidelity.Fine);

        Assert.InRange(On(Fidelity.Coarse).DistanceTo(fine), 0, 0.06);
        Assert.InRange(On(Fidelity.Normal).DistanceTo(fine), 0, 0.035);
    }
}
