using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Checks;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>Each mesh's error, and its estimate from two meshes, on boards that no mesh rule was chosen on.</summary>
internal static class MeshLadderBenchmark
{
    public static void Run()
    {
        Console.WriteLine("| Board | Coarse | Normal | Fine | Estimate for coarse | Estimate for normal |");
        foreach (int seed in Enumerable.Range(11, 6))
        {
            Print($"Random monopole {seed - 10}", Shaken(new Random(seed)), Monopole.Band);
        }

        foreach (string name in new[] { "stub-monopole", "dual-band-dipole", "quasi-patch" })
        {
            var design = Design.Load($"hardware/antennas/{name}.toml");
            Print(name, design.Build(design.Start), design.Band!);
        }
    }

    /// <summary>The paper's optimum, with each parameter moved by up to a twentieth of its range.</summary>
    private static Board Shaken(Random random) => Monopole.Design.Build(
    [
        .. Monopole.Design.Parameters.Zip(Monopole.Optimum, (parameter, value) => Math.Clamp(
            value + (0.1 * (parameter.Max - parameter.Min) * (random.NextDouble() - 0.5)), parameter.Min, parameter.Max)),
    ]);

    private static void Print(string name, Board board, FrequencyBand band)
    {
        var solved = Enum.GetValues<Fidelity>()
            .Select(mesh => Solver.Solve(board, new SolverOptions(band.Sweep(Monopole.Points), MeshRules.For(mesh))).Network)
            .ToArray();
        var errors = solved[..^1]
            .Select(network => network.Trace(0, 0).Zip(solved[^1].Trace(0, 0), (a, b) => (a - b).Magnitude).Max());
        var estimates = solved[..2].Select((network, mesh) => MeshError.Of((Fidelity)mesh, network, solved[mesh + 1]).Largest);
        Console.WriteLine($"| {name} | {string.Join(" | ", errors.Concat(estimates).Select(error => $"{error:F3}"))} |");
    }
}
