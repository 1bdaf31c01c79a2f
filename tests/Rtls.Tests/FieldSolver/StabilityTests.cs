using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class StabilityTests
{
    [Theory]
    [InlineData(1, 1.0, 0.0)]
    [InlineData(2, 3.55, 0.0)]
    [InlineData(3, 10.2, 0.02)]
    [InlineData(4, 1.05, 0.1)]
    public void Random_shapes_stay_stable_for_100000_steps(int seed, double epsR, double tanDelta)
    {
        var random = new Random(seed);
        PointMm[] Star(double x, double y, double radiusMm) => [.. Enumerable.Range(0, 9)
            .Select(n => (
                Way: double.SinCosPi((n + random.NextDouble()) / 4.5), Mm: radiusMm * (0.3 + (0.7 * random.NextDouble()))))
            .Select(corner => new PointMm(x + (corner.Mm * corner.Way.CosPi), y + (corner.Mm * corner.Way.SinPi)))];
        var board = Stub(1.8, 8, boardWidthMm: 8) with
        {
            Substrate = new Substrate(epsR, tanDelta, 0.813),
            Top = new CopperLayer([Box(-0.9, 0, 0.9, 4), Star(0, 5, 3), Star(2, 3, 2)], [Star(0.5, 5.5, 1)]),
            Bottom = new CopperLayer([Box(-4, 0, 4, 2), Star(-1, 3.5, 3)], [Star(-1, 4, 1)]),
            Vias = [new Via(new PointMm((2 * random.NextDouble()) - 2, 4 + random.NextDouble()), 0.6)],
        };

        // No refinement, so that slivers of every size fall inside the cells.
        var rules = MeshRules.For(Fidelity.Coarse) with { CellsAcrossGap = 1e-3, CellsAcrossTrace = 1e-3, AbsorberCells = 4 };
        List<double> energies = [];
        board.Solve(Sweep(2, 8, 2) with { Rules = rules, Steps = 100_000, Progress = p => energies.Add(p.EnergyLeft) });

        double[] fifths = [.. energies.Chunk((energies.Count / 5) + 1).Select(part => part.Average())];
        Assert.InRange(fifths[^1], 0, 1e-3);
        Assert.InRange(fifths[^1], 0, Math.Max(fifths[1], 1e-10));
    }

    [Fact]
    public void A_run_that_diverges_says_so()
    {
        var options = Sweep(2, 8, 2);
        var model = Model.Of(Stub(1.8, 8), options);
        var tooFast = model.Grid with { StepLightMm = 1.1 * model.Grid.StepLightMm };
        model = model with { Medium = new Fdtd.Materials.Medium(model.Structure, tooFast, model.Ports) };

        var error = Assert.Throws<ArithmeticException>(() => Solver.Solve(model, options, TestContext.Current.CancellationToken));

        Assert.Contains("diverged", error.Message);
    }

    [Fact]
    public void A_run_that_is_cut_short_says_so()
    {
        var solution = Stub(1.8, 8).Solve(Sweep(2, 8, 2) with { Steps = 400 });

        Assert.False(solution.Converged);
        Assert.Contains("cut short", Assert.Single(solution.Warnings));
    }

    [Fact]
    public void Cancelling_stops_all_threads()
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        void CancelSoon(SolverProgress progress)
        {
            if (++reports == 3)
            {
                source.Cancel();
            }
        }

        var options = Sweep(3, 10, 2) with { Threads = 3, Progress = CancelSoon };

        Assert.Throws<OperationCanceledException>(() => Solver.Solve(Monopole.Build(Monopole.Start), options, source.Token));
        Assert.Equal(3, reports);
    }
}
