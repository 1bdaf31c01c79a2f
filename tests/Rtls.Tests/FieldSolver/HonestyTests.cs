using Rtls.Fdtd;
using Rtls.Rf;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>On boards that are hard for it, the solver is right or says that it is not.</summary>
public sealed class HonestyTests
{
    private static readonly Substrate LowLoss = new(3.55, 0.0005, 0.5);
    private static readonly Board Cavity = HardBoards.Cavity(14, 14, gapMm: 3, LowLoss);
    private static readonly Board Loop = HardBoards.Loop(20, overlapMm: 4, new Substrate(4.4, 0.0027, 0.8));

    /// <summary>RTLS_SOLVER_CASES asks for a longer search.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("RTLS_SOLVER_CASES") ?? "6", null))];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(7.5, 9, 1501)]
    [InlineData(8.3, 8.45, 151)]
    [InlineData(1, 9, 8001)]
    public void A_weakly_coupled_cavity_shows_its_resonance_whatever_the_sweep(double fromGHz, double toGHz, int points)
    {
        var solution = Cavity.Solve(Audited(fromGHz, toGHz, points));

        Assert.Equal(LowestModeGHz(14, 14, LowLoss), Assert.Single(solution.DipsGHz(0, belowDb: -1)), 0.1);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void A_resonance_between_two_points_of_the_sweep_is_named()
    {
        var solution = Cavity.Solve(Audited(2, 9, 36));

        Assert.Empty(solution.DipsGHz(0, belowDb: -1));
        Assert.Matches(@"steps over a resonance at 8\.3\d+ GHz", Assert.Single(solution.Warnings));
    }

    [Fact]
    public void What_a_closed_cavity_accepts_at_resonance_is_dissipated()
    {
        var solution = Cavity.Solve(Audited(8.3, 8.45, 151) with { RecordFarField = true });

        var pattern = solution.FarFieldAt([1e9 * solution.DipsGHz(0, belowDb: -1)[0]], Token).Patterns[0];

        Assert.InRange(pattern.AcceptedShare, 0.3, 1);
        Assert.Equal(1, pattern.DissipatedShare.Value / pattern.AcceptedShare, 0.03);
    }

    [Fact]
    public void A_small_loop_has_one_efficiency_on_two_meshes_and_radiates_as_a_magnetic_dipole()
    {
        var (coarse, normal) = (On(Fidelity.Coarse), On(Fidelity.Normal));

        // At its resonance the loop carries 2 sqrt(P / 50 ohms), and 31,171 (area / wavelength^2)^2 ohms radiate. Its halves
        // also form a weak electric dipole, which adds a little.
        double leastShare = 4 * 31_171 * Math.Pow(16 * 16 / Math.Pow(Physics.WavelengthMm(1.07e9), 2), 2) / 50;
        Assert.Equal(normal.RadiationEfficiency, coarse.RadiationEfficiency, 0.02);
        Assert.InRange(normal.RadiatedShare, 0.95 * leastShare, 1.2 * leastShare);
        Assert.All([coarse, normal], pattern => Assert.Null(pattern.Doubt.Value));

        static Rf.Radiation.Pattern On(Fidelity mesh)
        {
            var solution = Loop.Solve(Sweep(0.3, 1.5, 61, mesh) with { Audit = true, RecordFarField = true });
            Assert.Empty(solution.Warnings);
            return solution.FarFieldAt([1.07e9], Token).Patterns[0];
        }
    }

    [Fact]
    public void An_absorber_in_a_loops_near_field_is_noticed_with_or_without_a_far_field()
    {
        var solution = Loop.Solve(Audited(0.3, 6, 101));

        Assert.Contains(solution.Warnings, warning => warning.Contains("give back"));
        Assert.Contains(solution.Warnings, warning => warning.Contains("does not balance"));
        Assert.Contains("cannot confirm", solution.FarFieldAt([868e6], Token).Patterns[0].Doubt.Value);
    }

    [Fact]
    public void An_efficiency_far_from_where_the_substrate_has_its_loss_is_doubted()
    {
        var board = Monopole.Build(Monopole.Start) with { Substrate = Rogers with { TanDelta = 0.02 } };

        var patterns = board.Solve(Audited(1.5, 10.6, 31)).FarFieldAt([2e9, 5.3e9], Token).Patterns;

        Assert.Contains("of its stated loss", patterns[0].Doubt.Value);
        Assert.Null(patterns[1].Doubt.Value);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_random_cavity_hides_a_resonance_or_gives_back_energy(int seed)
    {
        var random = new Random(seed);
        double widthMm = random.Next(9, 16), lengthMm = random.Next(9, 16);
        var substrate = new Substrate(Between(random, 2.2, 6), Math.Pow(10, Between(random, -3.7, -2)), Between(random, 0.5, 1));
        double modeGHz = LowestModeGHz(widthMm, lengthMm, substrate), reach = Math.Pow(10, Between(random, -1.5, -0.1));
        var board = HardBoards.Cavity(widthMm, lengthMm, Between(random, 2, 4), substrate);

        AssertHonest(board, modeGHz * (1 - reach), modeGHz * (1 + (reach * random.NextDouble()) + 0.02), random);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_random_loop_gives_back_energy_or_has_an_efficiency_above_1(int seed)
    {
        var random = new Random(~seed);
        var substrate = new Substrate(Between(random, 2.2, 6), seed % 3 * 0.005, Between(random, 0.8, 1.6));
        var board = HardBoards.Loop(Between(random, 12, 24), Between(random, 2, 6), substrate);
        double fromGHz = Between(random, 0.2, 1);

        AssertHonest(board, fromGHz, fromGHz * Math.Pow(10, Between(random, 0.1, 1)), random);
    }

    /// <summary>Against a run that goes on eight times as long, on a sweep with no gaps.</summary>
    private static void AssertHonest(Board board, double fromGHz, double toGHz, Random random)
    {
        const int Points = 101, Denser = 200;
        int skipped = random.Next(2) == 0 ? Denser : 2;
        var solution = board.Solve(Audited(fromGHz, toGHz, (Denser * (Points - 1) / skipped) + 1) with { RecordFarField = true });
        var patient = board.Solve(Sweep(fromGHz, toGHz, (Denser * (Points - 1)) + 1) with { Steps = 8 * solution.Steps });
        var (found, truth) = (solution.Network.Trace(0, 0), patient.Network.Trace(0, 0));
        var pattern = solution.FarFieldAt([1e9 * Between(random, fromGHz, toGHz)], Token).Patterns[0];
        bool Says(string words) => solution.Warnings.Any(warning => warning.Contains(words));

        double error = found.Index().Max(s => (s.Item - truth[s.Index * skipped]).Magnitude);
        double missedDip = found.Min(s => s.Magnitude) - truth.Min(s => s.Magnitude);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{fromGHz:F2} to {toGHz:F2} GHz, {solution.Steps} steps: dip to {truth.Min(s => s.Magnitude):F3}, missed by "
            + $"{missedDip:F3}; error {error:F4}; {solution.Warnings.Count} warnings, converged {solution.Converged}");
        Assert.True(error < 0.01 || !solution.Converged, $"S11 is off by {error}.");
        Assert.True(missedDip < 0.1 || Says("steps over") || !solution.Converged, $"A dip is missed by {missedDip}.");
        Assert.True(found.Max(s => s.Magnitude) <= 1 + 1e-12 || Says("give back"), "The port gains energy.");
        Assert.InRange(pattern.RadiationEfficiency, pattern.TotalEfficiency, 1);
        Assert.True(pattern.Doubt.Value is not null || Math.Abs((pattern.SpentShare / pattern.AcceptedShare) - 1) < 0.12);
    }

    private static SolverOptions Audited(double fromGHz, double toGHz, int points) =>
        Sweep(fromGHz, toGHz, points) with { Audit = true };

    private static double Between(Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>A wall of posts acts as a solid one, moved in by (diameter^2 / 0.95 pitch) / 2.</summary>
    private static double LowestModeGHz(double widthMm, double lengthMm, Substrate substrate)
    {
        double lostMm = Math.Pow(2 * HardBoards.ViaRadiusMm, 2) / (0.95 * 1.3);
        return 299.79 / 2 / Math.Sqrt(substrate.EpsR) * double.Hypot(1 / (widthMm - lostMm), 1 / (lengthMm - lostMm));
    }
}
