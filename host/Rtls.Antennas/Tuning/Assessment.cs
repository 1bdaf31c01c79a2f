using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Tuning;

/// <summary>A design's figures at one set of values, from one run with a dense sweep that reaches beyond its goals.</summary>
internal sealed record Assessment(Design Design, Outcome Outcome, Solution Solution)
{
    private const double Spacing = 0.002;
    private const int MostPatterns = 4;

    public required SolverOptions Options { get; init; }

    public Board Board => Outcome.Board;

    public double WorstS11Db => Design.Match.Figure(Outcome);

    public bool MeetsLimits => Design.Goals.All(goal => goal.IsMetBy(Outcome));

    public Scatter EtchScatter => Scatter.FromDerivative(Solution.Network, Solution.Derivatives[0], Design.Tolerances.EtchMm);

    public Scatter EpsRScatter =>
        Scatter.FromDerivative(Solution.Network, Solution.Derivatives[1], Design.Tolerances.EpsRShare * Board.Substrate.EpsR);

    public static Assessment Of(Design design, IReadOnlyList<double> values, Fidelity fidelity, CancellationToken cancellation)
    {
        var (board, responses) = (design.Build(values), new Responses(design));
        var shown = new FrequencyBand(0.75 * responses.Band.LowHz, 1.1 * responses.Band.HighHz);
        double[] sweepHz =
            [.. shown.SweepEvery(Spacing).Where(IsApartFrom(responses.FrequenciesHz)).Concat(responses.FrequenciesHz).Order()];
        var (etch, epsR) = Yield.Nudges(board);
        var options = new SolverOptions(sweepHz, MeshRules.For(fidelity))
        {
            DesignBand = responses.Band,

            // Reports draw the fine mesh's patterns. The finer mesh's would take much memory, so only a goal may ask for them.
            RecordFarField = fidelity != Fidelity.Finer || responses.FarFieldHz.Length > 0,
            Audit = true,
            Nudges = [etch, epsR],
        };
        var solution = Solver.Solve(board, options, cancellation);
        double[] farFieldHz = [.. design.Goals.SelectMany(goal => goal.Measure.FigureFarFieldHz).Distinct()];
        var field = farFieldHz.Length > 0 ? solution.FarFieldAt(farFieldHz, cancellation) : null;
        return new Assessment(design, Outcome.Of(board, solution.Network, field), solution) { Options = options };
    }

    /// <summary>Patterns at the middle of each matched band, or of the UWB channels in it, and those channels' pulses.</summary>
    public RadiationSummary Radiation(CancellationToken cancellation)
    {
        var request = RadiationRequest.Within(Design.Band!, []);
        double[] middlesHz = [.. Design.Match.Bands.Select(band => (band.LowHz + band.HighHz) / 2).Distinct().Take(MostPatterns)];
        return (request.Channels.Count > 0 ? request : request with { PatternsHz = middlesHz })
            .Evaluate(Solution.Network, hz => Solution.FarFieldAt(hz, cancellation));
    }

    public Yield EstimateYield() => Yield.Of(Design, Outcome, EtchScatter, EpsRScatter);

    // Two frequencies that differ by rounding would read as one, repeated, in a Touchstone file.
    private static Func<double, bool> IsApartFrom(double[] othersHz) => hz =>
        othersHz.All(other => Math.Abs(other - hz) > 1e-5 * hz);
}
