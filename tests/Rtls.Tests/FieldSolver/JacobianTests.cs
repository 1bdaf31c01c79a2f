using System.Numerics;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class JacobianTests
{
    private const string TwoPort = """
        format = 1
        connector = "sma"
        [parameters]
        eps = { start = 3.4, min = 2, max = 5 }
        loss = { start = 0.02, min = 0, max = 0.5 }
        thick = { start = 0.83, min = 0.5, max = 3 }
        length = { start = 13.1, min = 10, max = 20 }
        width = { start = 15.3, min = 12, max = 20 }
        feed = { start = 1.7, min = 1, max = 4 }
        out = { start = 9.7, min = 5, max = 12 }
        hole = { start = 1.1, min = 0.5, max = 4 }
        post = { start = 0.53, min = 0.3, max = 3 }
        [substrate]
        eps_r = "eps"
        tan_delta = "loss"
        thickness = "thick"
        [outline]
        shape = "rectangle"
        x = [0, "width"]
        y = [0, "length"]
        [[port]]
        x = 5
        y = 0
        width = "feed"
        [[port]]
        x = "out"
        y = "length"
        width = 1.8
        [[top]]
        shape = "rectangle"
        x = ["5 - feed / 2", "5 + feed / 2"]
        y = [0, 6]
        [[top]]
        shape = "rectangle"
        x = ["out - 0.9", "out + 0.9"]
        y = [6, "length"]
        [[top]]
        shape = "ellipse"
        centre = [7.5, 6.5]
        radius = [6.3, 3.2]
        [[top]]
        shape = "ellipse"
        centre = [7, 6.5]
        radius = "hole"
        cut = true
        [[bottom]]
        shape = "rectangle"
        x = [0, "width"]
        y = [0, "length"]
        [[via]]
        x = 11.3
        y = 6.1
        radius = "post"
        """;

    [Fact]
    public void All_38_columns_of_the_monopole_match_central_differences() => AssertMatches(Monopole, Sweep(3.1, 10.6, 31));

    [Fact]
    public void Substrate_ports_holes_and_vias_of_a_two_port_match_central_differences() =>
        AssertMatches(Design.Parse(TwoPort, "two-port.toml"), Sweep(3, 9, 25));

    private static void AssertMatches(Design design, SolverOptions options)
    {
        var model = Model.Of(design.Build(design.Start), options);
        var solution = Solve(model, options with { Nudges = SolvedDesign.Nudges(design, design.Start) });

        // All runs have one length, or the differences would include where each one happened to stop.
        options = options with { Steps = 3 * solution.Steps / (2 * solution.Network.Ports) };
        Assert.All(design.Parameters.Index(), entry =>
        {
            // Large enough to stand clear of single precision, and small enough to stay on one side of a grid line.
            var column = Flatten(solution.Derivatives[entry.Index].S);
            double step = Math.Min(2e-4 * Math.Sqrt(column.Length) / Norm(column), 0.005 * (entry.Item.Max - entry.Item.Min));
            Complex[] At(double change) =>
                Flatten(Solve(model.Nudged(design.Build(Changed(change))), options).Network.S);
            double[] Changed(double change) => [.. design.Start.Select((v, p) => p == entry.Index ? v + change : v)];
            Complex[] differences = [.. At(step).Zip(At(-step), (above, below) => (above - below) / (2 * step))];
            double error = Norm(differences.Zip(column, (a, b) => a - b)) / Norm(differences);
            Assert.True(error < 0.02, $"{entry.Item.Name} is off by {error:P1}.");
        });
    }

    private static Solution Solve(Model model, SolverOptions options) =>
        Solver.Solve(model, options, TestContext.Current.CancellationToken);

    private static Complex[] Flatten(IEnumerable<Complex[,]> matrices) =>
        [.. matrices.SelectMany(matrix => matrix.Cast<Complex>())];

    private static double Norm(IEnumerable<Complex> values) => Math.Sqrt(values.Sum(value => value.Magnitude * value.Magnitude));
}
