using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using Rtls.Antennas.Fitting;
using Rtls.Fdtd;
using Rtls.Optimization;
using Rtls.Rf.Boards;
using Rtls.Rf.Goals;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.Antennas;

public sealed class FitTests
{
    private static readonly Board Patch = Stub(1.5, 20, boardWidthMm: 16) with
    {
        Substrate = new Substrate(4.4, 0.02, 0.8),
        Top = Copper(Box(-0.75, 0, 0.75, 7), Box(-3, 7, 7, 18)),
    };

    [Fact]
    public void A_launch_is_the_ladder_that_it_describes()
    {
        var load = new Complex(30, -20);
        double w = 2 * Math.PI * 4e9;
        var seen = new Complex(0, w * 0.3e-9) + (1 / ((1 / load) + new Complex(0, w * 0.2e-12)));

        var s = new Launch(DelayPs: 62.5, SeriesNh: 0.3, ShuntPf: 0.2).Apply((load - 50) / (load + 50), 4e9);

        Assert.InRange((s + ((seen - 50) / (seen + 50))).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void Launches_on_a_through_line_add_their_delays_and_keep_its_power()
    {
        Complex[] plain = [0, 1, 1, 0], stray = [0, 1, 1, 0];

        new Launch(DelayPs: 25).Attach(plain, ports: 2, port: 0, 4e9);
        new Launch(DelayPs: 37.5).Attach(plain, ports: 2, port: 1, 4e9);
        new Launch(25, 0.3, 0.2) { NeighboursPf = [0.1, -0.2, 0.3, 0.1] }.Attach(stray, ports: 2, port: 0, 4e9);
        new Launch(40, -0.1, 0.4) { ShiftPs = 7 }.Attach(stray, ports: 2, port: 1, 4e9);

        Assert.InRange((plain[2] + Complex.ImaginaryOne).Magnitude, 0, 1e-12);
        Assert.InRange(stray[0].Magnitude, 0.1, 1);
        Assert.Equal(1, double.Hypot(stray[0].Magnitude, stray[2].Magnitude), 1e-12);
        Assert.InRange(((stray[0] * Complex.Conjugate(stray[1])) + (stray[2] * Complex.Conjugate(stray[3]))).Magnitude, 0, 1e-12);
    }

    [Theory]
    [InlineData(8, false)]
    [InlineData(300, true)]
    public void A_simplex_warns_if_it_runs_out_of_simulations(int budget, bool settles)
    {
        // One material, which is best at 4, and one unknown of the launch, which is best at 7.
        var vectors = MathNet.Numerics.LinearAlgebra.Vector<double>.Build;
        var simplex = new MaterialSimplex(
            vectors.Dense([4.5, 0]), x => [x[0]], (s11, x) => vectors.Dense([s11[0].Real - 4, x[1] - 7]));

        var (found, settled) = simplex.Search(
            [new("eps_r", 3, 6)],
            new OptimizerOptions { Method = "nelder-mead", MaxSimulations = budget },
            TestContext.Current.CancellationToken);

        var fit = new FitResult(Stub(1.5, 20), [], [], [], RmsBefore: 0.5, RmsAfter: 0.01, budget) { Settled = settled };
        Assert.Equal(settles ? 0 : 1, fit.Warnings.Count(warning => warning.Contains("before it settled")));
        Assert.Equal(4, found[0], settles ? 0.01 : 0.5);
        Assert.Equal(7, found[1], 1e-6);
    }

    [Fact]
    public async Task The_command_finds_the_permittivity_of_a_noisy_openEMS_result_within_2_percent()
    {
        using var scratch = new Scratch();

        // The sample's patch has eps_r 4.2, and the design says 4.5.
        var result = (await CliRun.Of(
            "antenna", "fit", Paths.InRepository("tests/Rtls.Tests/Samples/fit-patch.json"),
            Paths.InRepository("tests/Rtls.Tests/Samples/fit-patch-openems.s1p"), "--out", scratch.Folder, "--json")).Json;

        Assert.Equal(4.2, result.GetProperty("eps_r").GetDouble(), 0.02 * 4.2);
        double sigma = result.GetProperty("sigma").GetProperty("eps_r").GetDouble();
        Assert.Equal(4.2, result.GetProperty("eps_r").GetDouble(), 2 * sigma);
        Assert.InRange(sigma, 0, 0.025 * 4.2);
        var parts = result.GetProperty("sigma_parts").GetProperty("eps_r").EnumerateObject();
        Assert.Equal(sigma * sigma, parts.Sum(part => Math.Pow(part.Value.GetDouble(), 2)), 1e-12);
        Assert.Equal(350, result.GetProperty("delay_ps").GetDouble(), 8.0);
        Assert.Equal(result.GetProperty("eps_r").GetDouble(), BoardJson.Read(scratch.PathOf("board.json")).Substrate.EpsR);
    }

    [Theory]
    [InlineData(BoardFit.LevenbergMarquardt)]
    [InlineData("quasi-gradient-simplex")]
    public void Planted_materials_and_delay_come_back_within_their_uncertainty_from_a_far_start(string method)
    {
        var built = Patch with { Substrate = new Substrate(3.95, 0.014, 0.8), EtchMm = 0.03 };
        var (options, launch, noise) = (Sweep(3, 9, 241), new Launch(830, 0.1, 0.03), new Normal(0, 0.01, new Random(3)));
        Complex[] measured = [.. built.Solve(options).Network.Trace(0, 0).Zip(options.FrequenciesHz, launch.Apply)
            .Select(s => s + new Complex(noise.Sample(), noise.Sample()))];

        var fit = Fit(Patch, new Measurement([.. options.FrequenciesHz], [new(SParameter.S11, measured)], []), method);

        // The planted board was solved on the fit's own mesh, with the design's thickness and the solver's copper.
        static double Sigma(Estimate e) => (e.Uncertainty with { Mesh = 0, Thickness = 0, Copper = 0 }).Total;
        Assert.All(fit.Estimates.Zip([3.95, 0.014, 0.03, 830, 0.1, 0.03]), pair =>
            Assert.Equal(pair.Second, pair.First.Value, 3 * Sigma(pair.First)));
        Assert.InRange(Sigma(fit.Estimates[0]), 0, 0.02 * 3.95);
        Assert.InRange(fit.RmsAfter, 0.012, 0.017);
        Assert.True(fit.RmsBefore > 0.1);
        Assert.True(fit.Settled);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_uncertainty_covers_the_error_of_the_coarse_mesh(bool hasPhase)
    {
        var options = Sweep(3, 9, 121, Fidelity.Fine);
        var s11 = (Patch with { Substrate = new Substrate(4.1, 0.016, 0.8) }).Solve(options).Network.Trace(0, 0);
        Complex[] measured = [.. s11.Zip(options.FrequenciesHz, new Launch(200).Apply).Select(s => hasPhase ? s : s.Magnitude)];

        var fit = Fit(Patch, new Measurement([.. options.FrequenciesHz], [new(SParameter.S11, measured, hasPhase)], []));

        // The planted board has the design's thickness, the solver's copper and a short launch.
        var (epsR, parts) = (fit.Estimates[0], fit.Estimates[0].Uncertainty with { Thickness = 0, Copper = 0, Rivals = 0 });
        Assert.Equal(4.1, epsR.Value, 2 * parts.Total);
        Assert.True(!hasPhase || Math.Abs(epsR.Value - 4.1) > 2 * (parts with { Mesh = 0 }).Total, "The mesh's part is needed.");
        Assert.InRange(epsR.Sigma, 0, 0.06 * 4.1);
        Assert.Equal(hasPhase, fit.Estimates.Single(e => e.Name == "delay_ps").IsDetermined);
        Assert.False(fit.IsPoor);
    }

    [Fact]
    public void Each_port_of_a_two_port_gets_its_own_launch()
    {
        var designed = Line(1.5, 20) with
        {
            Substrate = new Substrate(4.4, 0.02, 0.8),
            Top = Copper(Box(-0.75, 0, 0.75, 20), Box(-5, 6, 5, 9)),
        };
        var options = Sweep(2, 9, 41);
        var s = (designed with { Substrate = new Substrate(4.1, 0.016, 0.8) }).Solve(options).Network.S
            .Zip(options.FrequenciesHz, (matrix, hz) =>
            {
                Complex[] flat = [.. matrix.Cast<Complex>()];
                new Launch(120, 0.1, 0.03).Attach(flat, ports: 2, port: 0, hz);
                new Launch(310, -0.05, 0.06).Attach(flat, ports: 2, port: 1, hz);
                return flat;
            }).ToList();
        MeasuredTrace Trace(int to, int from) => new(new SParameter(to, from), [.. s.Select(flat => flat[(2 * to) + from])]);

        var fit = Fit(designed, new Measurement([.. options.FrequenciesHz], [Trace(0, 0), Trace(1, 0), Trace(1, 1)], []));

        Assert.Equal(4.1, fit.Estimates[0].Value, 0.03);
        Assert.Equal(120, fit.Estimates.Single(e => e.Name == "delay_ps").Value, 3.0);
        Assert.Equal(310, fit.Estimates.Single(e => e.Name == "port2_delay_ps").Value, 3.0);
        Assert.InRange(fit.RmsAfter, 0, 0.005);
    }

    [Fact]
    public async Task A_poor_fit_leaves_a_report_and_no_design_not_even_an_earlier_one()
    {
        using var scratch = new Scratch();
        string board = scratch.PathOf("stub.json"), folder = Directory.CreateDirectory(scratch.PathOf("fit")).FullName;
        BoardJson.Write(board, Stub(1.5, 10, boardWidthMm: 8));
        scratch.Write("fit/board.json", "earlier");
        string[] arguments =
        [
            "antenna", "fit", board, Paths.InRepository("tests/Rtls.Tests/Samples/fit-patch-openems.s1p"),
            "--mesh", "coarse", "--out", folder,
        ];

        var (text, json) = (await CliRun.Of(arguments), await CliRun.Of([.. arguments, "--json"]));

        Assert.Equal(0, text.ExitCode);
        Assert.DoesNotContain("Corrected", text.Out);
        Assert.Contains("The fit is poor", text.Error);
        Assert.Equal(JsonValueKind.Null, json.Json.GetProperty("corrected").ValueKind);
        Assert.Equal(["report.html"], Directory.GetFiles(folder).Select(Path.GetFileName));
        Assert.Equal("earlier", File.ReadAllText(scratch.PathOf("fit.earlier-1/board.json")));
    }

    // Up to 3 GHz, for speed. The data are from scikit-rf's examples, where two other lines of the set give 4.36.
    [Theory]
    [InlineData("line-thru100", "measured.s2p", 0.6)]
    [InlineData("line-stepped140", "measured.s2p", 0.1)]
    public void A_measured_line_holds_its_reference_permittivity_within_two_deviations(string line, string file, double most)
    {
        string folder = Paths.InReferenceData($"products/{line}");
        var board = BoardJson.Read(Path.Combine(folder, "board.json"));

        var fit = Fit(board, Measurement.Read(Path.Combine(folder, file), board.Ports.Count, null, 3e9, null));

        Assert.Equal(4.36, fit.Estimates[0].Value, 2 * fit.Estimates[0].Sigma);
        Assert.InRange(fit.Estimates[0].Sigma, 0, most);
        Assert.False(fit.IsPoor);
    }

    private static FitResult Fit(Board designed, Measurement measurement, string method = BoardFit.LevenbergMarquardt) =>
        new BoardFit(designed, measurement, null, TestContext.Current.CancellationToken).Run(Fidelity.Coarse, method);
}
