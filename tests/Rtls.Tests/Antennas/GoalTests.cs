using System.Numerics;
using MathNet.Numerics.Distributions;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Antennas.Tuning;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.Antennas;

/// <summary>Each measure on responses made from a formula.</summary>
public sealed class GoalTests
{
    private static readonly Sphere Sphere = new(12);

    private static DesignGoal Goal(string toml) => DesignGoal.Read(TomlFile.Parse(toml.Replace(';', '\n'), "goal.toml"));

    private static Outcome Reflecting(GoalMeasure measure, Func<double, Complex> s11, Board board = null)
    {
        double[] hz = [.. measure.SweepHz.Distinct().Order()];
        return new Outcome(board ?? Stub(1.8, 10), hz, [.. hz.Select(s11)]);
    }

    private static Outcome Radiating(GoalMeasure measure, Func<double, double, Polarized> field) =>
        new(Stub(1.8, 10), [], [], new FarField(
        [.. measure.FigureFarFieldHz.Select(hz =>
            new Pattern(hz, Sphere, [.. Enumerable.Range(0, Sphere.Count).Select(n => field(hz, Sphere.AzimuthRad(n)))], 1))]));

    [Fact]
    public void Resonances_are_found_between_the_samples()
    {
        var measure = Goal("measure = 'resonance_error_mhz'; at = ['5.3GHz', '2.45GHz']").Measure;
        static Complex Resonator(double hz, double centreHz) =>
            new Complex(0.2, 40 * ((hz / centreHz) - (centreHz / hz))) is var z ? z / (z + 2) : 0;

        var outcome = Reflecting(measure, hz => hz < 3.8e9 ? Resonator(hz, 2.4123e9) : Resonator(hz, 5.3611e9));

        Assert.Equal([-37.7, 37.7, 61.1, -61.1], measure.Terms(outcome), (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal(61.1, measure.Figure(outcome), 0.2);
    }

    [Fact]
    public void Gain_and_its_ripple_follow_a_cardioid()
    {
        var gain = Goal("measure = 'least_gain_dbi'; at = '5GHz'; directions = 'horizon'; at_least = -3");
        var ripple = Goal("measure = 'gain_ripple_db'; band = ['5GHz', '6GHz']").Measure;
        var sideways = Goal("measure = 'least_gain_dbi'; at = '5GHz'; directions = [[90, -90]]").Measure;
        static Polarized Cardioid(double hz, double azimuth) => new(1 + (0.5 * Math.Cos(azimuth)), 0);

        Assert.Equal(20 * Math.Log10(0.5), gain.Measure.Figure(Radiating(gain.Measure, Cardioid)), 1e-9);
        Assert.False(gain.IsMetBy(Radiating(gain.Measure, Cardioid)));
        Assert.Equal(20 * Math.Log10(3), ripple.Figure(Radiating(ripple, Cardioid)), 1e-9);
        Assert.Equal(0, sideways.Figure(Radiating(sideways, Cardioid)), 1e-9);
    }

    [Fact]
    public void A_far_fields_figure_sees_a_dip_between_a_goals_points()
    {
        var gain = Goal("measure = 'least_gain_dbi'; band = ['5GHz', '6GHz']; points = 2").Measure;

        var outcome = Radiating(gain, (hz, _) => new Polarized(0.5 + Math.Abs((hz / 1e9) - 5.5), 0));

        Assert.Equal([0, 0], gain.Terms(outcome), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(20 * Math.Log10(0.5), gain.Figure(outcome), 1e-9);
    }

    [Fact]
    public void A_band_to_be_rejected_has_its_least_reflection_for_a_figure()
    {
        var notch = Goal("measure = 'worst_s11_db'; band = ['5GHz', '6GHz']; at_least = -3");

        var outcome = Reflecting(notch.Measure, hz => hz / 1e10);

        Assert.Equal(20 * Math.Log10(0.5), notch.Measure.Figure(outcome), 1e-9);
        Assert.False(notch.IsMetBy(outcome));
    }

    [Fact]
    public void The_axial_ratio_is_that_of_the_ellipse_and_knows_its_hand()
    {
        var right = Goal("measure = 'axial_ratio_db'; at = '5GHz'; hand = 'right'").Measure;
        var left = Goal("measure = 'axial_ratio_db'; at = '5GHz'; hand = 'left'").Measure;

        // Axes of 2 and 1, turned by 30 degrees; the field turns from polar to azimuthal, clockwise as it leaves.
        var (sin, cos) = double.SinCosPi(1 / 6.0);
        var outcome = Radiating(right, (_, _) => new Polarized(new Complex(2 * cos, sin), new Complex(2 * sin, -cos)));

        Assert.Equal(20 * Math.Log10(2), right.Figure(outcome), 1e-9);
        Assert.Equal(right.TermFor(right.Figure(outcome)), right.Parts(0)[0].Of([.. right.Terms(outcome)]), 1e-9);
        Assert.True(left.Figure(outcome) > 50);
    }

    [Fact]
    public void A_displaced_antenna_spreads_delays_by_twice_its_displacement()
    {
        var measure = Goal("measure = 'delay_spread_ps'; channels = [5, 9]").Measure;

        var outcome = Radiating(measure, (hz, azimuth) =>
            new Polarized(Complex.FromPolarCoordinates(1, 2 * Math.PI * hz * 40e-12 * Math.Sin(azimuth)), 0));

        Assert.Equal(80, measure.Figure(outcome), 0.5);
        Assert.Equal(measure.TermCount, measure.Terms(outcome).Count());
    }

    [Theory]
    [InlineData("'horizon'", 28.284)] // A sine of 40 ps, over the root of two.
    [InlineData("[[90, 90], [90, -90]]", 40)]
    [InlineData("[[90, 90, 9], [90, -90]]", 24)] // Two values 80 ps apart, times the root of 0.9 x 0.1.
    public void The_rms_delay_is_about_the_weighted_mean(string directions, double expectedPs)
    {
        var measure = Goal($"measure = 'delay_rms_ps'; channels = [5, 9]; directions = {directions}").Measure;

        var outcome = Radiating(measure, (hz, azimuth) =>
            new Polarized(Complex.FromPolarCoordinates(1, 2 * Math.PI * hz * 40e-12 * (Math.Sin(azimuth) - 5)), 0));

        Assert.Equal([expectedPs, expectedPs], measure.Terms(outcome), (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Equal(2, measure.TermCount);
    }

    [Fact]
    public void Traces_gaps_and_edges_are_measured_on_both_layers()
    {
        var board = Stub(1.8, 10) with
        {
            Top = Copper(Box(-0.9, 0, 0.9, 10), Box(1.17, 2, 3, 8)),
            Bottom = Copper(Box(-6, 0, 6, 3), Box(4, 3, 4.31, 9)),
        };
        var outcome = new Outcome(board, [], []);

        Assert.Equal(0.31, Goal("measure = 'least_trace_mm'; at_least = 0.4").Measure.Figure(outcome), 1e-4);
        Assert.Equal(23.6 + 15.66 + 42, Goal("measure = 'edge_length_mm'").Measure.Figure(outcome), 1e-3);
        Assert.Equal(0.27, Goal("measure = 'least_gap_mm'; at_least = 0.2").Measure.Figure(outcome), 1e-4);
    }

    [Theory]
    [InlineData(-9.44, 169.88, 176.25)]
    [InlineData(-8.36, 178.70, 205.65)]
    public void The_penalized_area_gives_the_papers_table(double db, double areaMm2, double expected)
    {
        var measure = Goal("measure = 'penalized_area_mm2'; band = ['3.1GHz', '10.6GHz']; target_area_mm2 = 180").Measure;
        var outcome = Reflecting(measure, _ => Math.Pow(10, db / 20), Stub(1.8, areaMm2 / 12));

        Assert.Equal(expected, measure.Figure(outcome), 0.15);
        Assert.Equal(expected, measure.Combine([.. measure.Parts(0).Select(part => part.Of([.. measure.Terms(outcome)]))]), 0.15);
    }

    [Fact]
    public void Yield_is_the_normal_distributions_share_for_a_linear_reflection()
    {
        var design = Monopole;
        var outcome = Reflecting(design.Match, _ => 0.29);
        Scatter Slope(double value) =>
            new(new Network(outcome.FrequenciesHz, [.. outcome.S11.Select(_ => new Complex[,] { { value } })], 50));
        var (etchMm, epsRShare, _) = design.Tolerances;
        double sigma = double.Hypot(2 * etchMm, 0.4 * 3.55 * epsRShare);

        var yield = Yield.Of(design, outcome, Slope(2 * etchMm), Slope(0.4 * 3.55 * epsRShare));

        Assert.Equal(Normal.CDF(0.29, sigma, Math.Sqrt(0.1)), yield.Share.Value, 0.01);
        Assert.Equal(20 * Math.Log10(Normal.InvCDF(0.29, sigma, 0.95)), yield.WorstS11Db95, 0.03);
    }

    [Theory]
    [InlineData("measure = 'least_gain_dbi'; at = '5GHz'; at_most = 3", "at_most")]
    [InlineData("measure = 'area_mm2'; at_most = 100; weight = 2", "has no weight")]
    [InlineData("measure = 'area_mm2'; channels = [5]", "channels")]
    [InlineData("measure = 'least_gap_mm'", "at_least")]
    [InlineData("measure = 'delay_spread_ps'; channels = [5]; directions = 'broadside'", "two directions")]
    [InlineData("measure = 'delay_rms_ps'; channels = [5]; directions = [[90, 0, 2]]", "two directions")]
    [InlineData("measure = 'gain_ripple_db'; channels = []", "0 items")]
    [InlineData("measure = 'least_gain_dbi'; at = '5GHz'; directions = [[90, 7]]", "every 5 degrees")]
    public void A_goal_that_cannot_be_meant_is_refused(string toml, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Goal(toml)).Message);

    [Theory]
    [InlineData("[substrate]\nname = 'FR-4'  # as ordered\nthickness = 0.8\n")]
    [InlineData("etch = 0.1\r\n[substrate]\r\neps_r = '2 * 2'\r\ntan_delta = 0\r\nthickness = 0.8  # as ordered\r\n")]
    [InlineData("substrate = { name = 'FR-4', thickness = 0.8 }  # as ordered\n")]
    [InlineData("substrate.name = 'FR-4'\nsubstrate.thickness = 0.8  # as ordered\n")]
    public void Fitted_materials_go_into_a_design_however_its_substrate_is_written(string substrate)
    {
        using var scratch = new Scratch();
        const string Rectangle = "shape = 'rectangle'\nx = [0, 9]\ny = [0, 9]\n";
        var design = Design.Parse(
            $"format = 1\n{substrate}[outline]\n{Rectangle}[[top]]\n{Rectangle}[[port]]\nx = 4\ny = 0\nwidth = 2\n", "a.toml");
        var fitted = design.Build([]) with { Substrate = new Substrate(4.213, 0.0171, 0.8), EtchMm = -0.012 };

        design.WithMaterialOf(fitted).Write(scratch.PathOf("b.toml"), []);

        var again = AntennaFile.Load(scratch.PathOf("b.toml")).Board;
        Assert.Equal((fitted.Substrate, fitted.EtchMm), (again.Substrate, again.EtchMm));
        Assert.Contains("# as ordered", File.ReadAllText(scratch.PathOf("b.toml")));
    }
}
