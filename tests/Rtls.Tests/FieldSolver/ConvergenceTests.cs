using Rtls.Fdtd;
using Rtls.Fdtd.Checks;
using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class ConvergenceTests
{
    /// <summary>The paper's optimum, whose ground has a pointed tip close to the radiator.</summary>
    private static readonly Board Pointed = Monopole.Build(
    [
        9.72, 6.47, 16.08, 1, 1.4, -0.07,
        0.38, 0.42, 0.38, 0.4, 0.21, 0.2, 0.2, 0.2, 0.3, 0.44, 0.44, 0.39, 0.38, 0.34, 0.33, 0.36,
        0.59, 0.59, 0.76, 0.68, 0.61, 0.56, 0.53, 0.57, 0.7, 0.75, 0.66, 0.63, 0.73, 0.67, 0.87, 0.62,
    ]);

    [Fact]
    public void The_error_falls_from_mesh_to_mesh_and_the_estimate_from_two_meshes_covers_it()
    {
        Solution[] solved = [.. Enum.GetValues<Fidelity>().Select(mesh => Pointed.Solve(Sweep(3.1, 10.6, 76, mesh)))];

        double[] errors = [.. solved[..^1].Select(solution => solution.DistanceTo(solved[^1]))];

        Assert.All(errors.Zip(errors[1..]), step => Assert.InRange(step.Second / step.First, 0, 0.8));
        Assert.All([Fidelity.Coarse, Fidelity.Normal], mesh => Assert.InRange(
            MeshError.Of(mesh, solved[(int)mesh].Network, solved[(int)mesh + 1].Network).Largest / errors[(int)mesh], 1, 4));
    }

    [Fact]
    public void The_finer_meshs_cells_are_half_the_fine_ones()
    {
        var structure = new Structure(Line(1.8, 20));
        double[] Largest(Fidelity mesh) => [.. new Mesh(structure, MeshRules.For(mesh), 10e9).Grid.Axes.Select((axis, a) =>
            axis.CellMm[axis.CellAt(structure.BoardSpan(a).LowMm + 0.01)..axis.CellAt(structure.BoardSpan(a).HighMm)].Max())];

        Assert.All(Largest(Fidelity.Finer).Zip(Largest(Fidelity.Fine)), mm => Assert.Equal(0.5, mm.First / mm.Second, 0.06));
    }

    [Fact]
    public void A_tip_is_as_wide_as_its_flanks_say_and_a_square_corner_is_none()
    {
        PointMm[] house = [new(0, 0), new(4, 0), new(4, 3), new(2, 7), new(0, 3)];

        var tip = Assert.Single(Tips.Find(Region.Union([house], 0), depthMm: 0.1), found => found.WidthMm < 1);

        Assert.Equal((new PointMm(2, 7), 0), (tip.At, tip.AcrossAxis));
        Assert.Equal(0.1, tip.WidthMm, 1e-6);
    }

    [Fact]
    public async Task Simulate_tells_its_estimate_and_the_other_meshs_figures()
    {
        string[] simulate = ["antenna", "simulate", Paths.InRepository("hardware/antennas/spline-monopole.toml"), "--json"];

        var error = (await CliRun.Of([.. simulate, "--mesh", "coarse", "--estimate-error"])).Json.GetProperty("error_estimate");
        var normal = (await CliRun.Of(simulate)).Json;

        Assert.Equal("normal", error.GetProperty("other_mesh").GetString());
        Assert.Equal(normal.GetProperty("worst_s11_db").GetDouble(), error.GetProperty("other_worst_s11_db").GetDouble(), 1e-6);
        Assert.InRange(error.GetProperty("largest").GetDouble(), 0.02, 0.15);
        Assert.InRange(normal.GetProperty("power_imbalance").GetDouble(), 0, 0.01);
    }
}
