using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Tuning;

/// <summary>A design's figures at one set of values, from one run with a dense sweep that reaches beyond its goals.</summary>
internal sealed record Assessment(Design Design, Board Board, Solution Solution)
{
    private const double Spacing = 0.002;

    public double WorstS11Db => WorstS11DbOver([.. Design.Goals.SelectMany(goal => goal.Bands)]);

    public bool MeetsLimits => Design.Goals.All(goal => goal.AtMost is not { } limit || ValueOf(goal) <= limit);

    /// <param name="design">One with a band.</param>
    public static Assessment Of(Design design, IReadOnlyList<double> values, Fidelity fidelity, CancellationToken cancellation)
    {
        var board = design.Build(values);
        var band = design.Band ?? throw new ArgumentException("The design has no band.", nameof(design));
        var edgesHz = design.Goals.SelectMany(goal => goal.Bands).SelectMany(b => new[] { b.LowHz, b.HighHz });
        double[] sweepHz = [.. new FrequencyBand(0.75 * band.LowHz, 1.1 * band.HighHz).SweepEvery(Spacing).Union(edgesHz).Order()];
        var options = new SolverOptions(sweepHz, MeshRules.For(fidelity)) { DesignBand = band, RecordFarField = true };
        return new Assessment(design, board, Solver.Solve(board, options, cancellation));
    }

    public double ValueOf(DesignGoal goal) => goal.Measure == GoalMeasure.AreaMm2 ? Board.AreaMm2 : WorstS11DbOver(goal.Bands);

    private double WorstS11DbOver(IReadOnlyList<FrequencyBand> bands) => Solution.Network.FrequenciesHz
        .Zip(Solution.Network.TraceDb(0, 0))
        .Where(point => bands.Any(band => band.Contains(point.First)))
        .Max(point => point.Second);
}
