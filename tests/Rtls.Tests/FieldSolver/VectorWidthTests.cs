using System.Diagnostics;

namespace Rtls.Tests.FieldSolver;

public sealed class VectorWidthTests
{
    [Fact]
    public async Task Vectors_as_narrow_as_Arms_give_the_same_S_parameters()
    {
        using var scratch = new Scratch();
        async Task<string> Simulate(string bits)
        {
            string output = scratch.PathOf($"{bits}.s1p"), design = Paths.InRepository("hardware/antennas/spline-monopole.toml");
            string[] arguments =
            [
                Path.Combine(AppContext.BaseDirectory, "rtls.dll"), "antenna", "simulate", design,
                "--mesh", "coarse", "--points", "9", "--threads", "1", "--out", output,
            ];
            using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                Environment = { ["DOTNET_MaxVectorTBitWidth"] = bits },
                RedirectStandardOutput = true,
            })!;
            await process.WaitForExitAsync(TestContext.Current.CancellationToken);
            Assert.Equal(0, process.ExitCode);
            return await File.ReadAllTextAsync(output, TestContext.Current.CancellationToken);
        }

        Assert.Equal(await Simulate("256"), await Simulate("128"));
    }
}
