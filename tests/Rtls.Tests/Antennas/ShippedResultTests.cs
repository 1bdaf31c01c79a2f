using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Antennas;

/// <summary>The optimized antennas in <c>hardware/</c>. If these fail, run <c>tools/make-antennas.sh</c> again.</summary>
public sealed class ShippedResultTests
{
    [Theory]
    [InlineData("spline-monopole", "RO4003C")]
    [InlineData("channels-5-9-fr4", "FR-4")]
    public async Task The_design_meets_its_limits_on_the_finer_mesh_and_its_gerbers_are_of_that_board(
        string name, string laminate)
    {
        using var scratch = new Scratch();
        string folder = Paths.InRepository($"hardware/antennas/{name}"), board = scratch.PathOf($"{name}.json");
        File.Copy(Path.Combine(folder, "board.json"), board);
        var design = Design.Load(Path.Combine(folder, "design.toml"));

        var assessment = Assessment.Of(design, design.Start, Fidelity.Finer, TestContext.Current.CancellationToken);
        await CliRun.Of("antenna", "export", board, "--format", "gerber", "--laminate", laminate, "--out", scratch.Folder);

        Assert.True(assessment.MeetsLimits);
        Assert.InRange(assessment.EstimateYield().Share ?? 1, design.Tolerances.Yield ?? 0, 1);
        Assert.InRange(assessment.Board.AreaMm2, 0, 145);
        Assert.Equal(assessment.Board.AreaMm2, BoardJson.Read(board).AreaMm2, 1e-6);
        Assert.All(Directory.GetFiles(Path.Combine(folder, "gerber")), shipped =>
            Assert.Equal(File.ReadAllText(shipped), File.ReadAllText(scratch.PathOf(Path.GetFileName(shipped)))));
    }
}
