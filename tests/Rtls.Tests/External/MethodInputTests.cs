using System.Text.Json;

namespace Rtls.Tests.External;

/// <summary>The optional parts of a problem file reach the methods that need them.</summary>
public class MethodInputTests
{
    [Fact]
    public async Task Users_steps_are_the_differences()
    {
        using var circuit = new Circuit();
        await circuit.Optimize("--method", "user-differences", "--max-simulations", "4", "--parallel", "1");
        var designs = circuit.Calls.Select(call => JsonElement.Parse(call)).ToArray();
        Assert.Equal(0.01, Math.Abs(designs[1].GetProperty("ohms").GetDouble() - 30), 1e-12);
        Assert.Equal(0.001, Math.Abs(designs[2].GetProperty("nanohenries").GetDouble() - 5), 1e-12);
    }

    [Fact]
    public async Task The_coarse_command_gives_the_differences_and_never_the_result()
    {
        using var circuit = new Circuit(simulator: "coarse_command = ['sh', 'circuit.sh', 'STATE', 'coarse']");
        var result = (await circuit.Optimize("--method", "variable-fidelity", "--max-simulations", "12")).Json;
        string[] fine = [.. circuit.Calls.Where(call => !call.EndsWith("coarse", StringComparison.Ordinal))];
        Assert.InRange(fine.Length, 2, circuit.Calls.Length / 2);
        Assert.Contains(fine, call => JsonElement.DeepEquals(JsonElement.Parse(call), result.GetProperty("parameters")));
        Assert.True(result.GetProperty("goals")[0].GetProperty("best").GetDouble() < -15);
    }

    [Fact]
    public async Task Resonance_targets_guide_the_simplex_predictors()
    {
        using var circuit = new Circuit(goals: $"{Circuit.Goal}\n[resonances]\ntargets = ['2.45GHz']\nsweep = ['2GHz', '3GHz']");
        var result = (await circuit.Optimize("--method", "simplex-predictors", "--max-simulations", "40")).Json;

        // 4.22 nH resonates with 1 pF at 2.45 GHz.
        Assert.Equal(4.22, result.GetProperty("parameters").GetProperty("nanohenries").GetDouble(), 0.1);
    }

    [Fact]
    public async Task The_seed_decides_a_random_methods_designs()
    {
        using var circuit = new Circuit();
        async Task<int> RunsStarted(string seed) =>
            (await circuit.Optimize("--method", "particle-swarm", "--max-simulations", "5", "--seed", seed))
            .Json.GetProperty("runs_started").GetInt32();

        // Only the start is common to two seeds.
        Assert.Equal((5, 0, 4), (await RunsStarted("1"), await RunsStarted("1"), await RunsStarted("2")));
    }
}
