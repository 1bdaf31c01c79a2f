using System.Numerics;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Networks;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// Runs the solver for a fit, always with the measured range as the band that sets the mesh and the loss. Derivatives at
/// hundreds of frequencies cost more than the run itself, so it asks for as few as interpolate well.
/// </summary>
internal sealed class FitSolver
{
    private const double LossStep = 1e-5;
    private const double ThicknessStepMm = 1e-4;

    // The first, halved four times, gives the second. Every count on the way is odd.
    private const int MostPoints = 801;
    private const int LeastPoints = 51;

    // Far below the solver's own error.
    private const double MostInterpolationError = 3e-4;

    // Half the points miss by about 64 times as much as all do, so within this a sweep still resolves the board.
    private const double MostErrorOfHalf = 0.05;

    private readonly Measurement _measurement;
    private readonly Unknowns _unknowns;
    private readonly FrequencyBand _band;
    private readonly CancellationToken _cancellation;
    private int _points = MostPoints;

    public FitSolver(Measurement measurement, Unknowns unknowns, CancellationToken cancellation)
    {
        (_measurement, _unknowns, _band, _cancellation) =
            (measurement, unknowns, FrequencyBand.Around(measurement.Hz), cancellation);
        var model = Model.Of(unknowns.BoardAt(unknowns.Expected), Options(measurement.Hz, Fidelity.Coarse));
        CentreHz = model.Timing.CentrePerMm / Physics.WavenumberPerMm(1);
    }

    /// <summary>Where the substrate has exactly its stated permittivity and loss tangent.</summary>
    public double CentreHz { get; }

    public int Simulations { get; private set; }

    /// <summary>The board as designed, on the coarse mesh. It also shows how many frequencies later runs need.</summary>
    public (EvenSweep Sweep, FitRun Run) Survey(FrequencyBand band)
    {
        var dense = new EvenSweep(band, MostPoints);
        var s = Solve(_unknowns.Expected, Fidelity.Coarse, dense.Hz, []).S;
        var sweep = dense;
        while (sweep.Points > LeastPoints && dense.ErrorFrom(sweep.Halved, s) < MostInterpolationError)
        {
            sweep = sweep.Halved;
        }

        _points = sweep.Points;
        var run = Solve(_unknowns.Expected, Fidelity.Coarse, sweep.Hz, MaterialNudges(_unknowns.Expected));
        return (sweep, WithDispersion(run, sweep.Hz));
    }

    public FitRun WithSlopes(Vector x, Fidelity fidelity) =>
        WithDispersion(AtMeasured(x, fidelity, MaterialNudges(x)), _measurement.Hz);

    public Complex[] Plain(Vector x, Fidelity fidelity) => Solve(x, fidelity, _measurement.Hz, []).S;

    /// <summary>On the coarse mesh, since this derivative takes the fields of many more cells than the others do.</summary>
    public Complex[] PerThicknessMm(Vector x)
    {
        var board = _unknowns.BoardAt(x);
        var thicker = board.Substrate with { ThicknessMm = board.Substrate.ThicknessMm + ThicknessStepMm };
        return AtMeasured(x, Fidelity.Coarse, [new Nudge(board with { Substrate = thicker }, ThicknessStepMm)]).Slopes[0];
    }

    private FitRun AtMeasured(Vector x, Fidelity fidelity, Nudge[] nudges)
    {
        if (_points < Math.Min(_measurement.Hz.Length, MostPoints))
        {
            var sweep = new EvenSweep(_band, _points);
            var run = Solve(x, fidelity, sweep.Hz, nudges);
            if (sweep.ErrorFrom(sweep.Halved, run.S) < MostErrorOfHalf)
            {
                return run.Resampled(sweep, _measurement.Hz);
            }

            // With less loss than the design's, the resonances have sharpened.
            _points = MostPoints;
        }

        return Solve(x, fidelity, _measurement.Hz, nudges);
    }

    private FitRun Solve(Vector x, Fidelity fidelity, double[] hz, Nudge[] nudges)
    {
        Simulations++;
        var solution = Solver.Solve(_unknowns.BoardAt(x), Options(hz, fidelity) with { Nudges = nudges }, _cancellation);
        return new FitRun(x, Flat(solution.Network), [.. solution.Derivatives.Select(Flat)], solution.Warnings);
    }

    private Nudge[] MaterialNudges(Vector x)
    {
        var board = _unknowns.BoardAt(x);
        var (etch, epsR) = Yield.Nudges(board);
        var lossier = board.Substrate with { TanDelta = board.Substrate.TanDelta + LossStep };
        return [epsR, new Nudge(board with { Substrate = lossier }, LossStep), etch];
    }

    // A laminate's loss tangent is flatter than one relaxation makes it, and its permittivity then falls with the logarithm
    // of the frequency. S is analytic in the permittivity, so the other law acts as a complex change of eps_r does.
    private FitRun WithDispersion(FitRun run, double[] hz)
    {
        var (epsR, tanDelta, size) = (run.X[0], run.X[1], run.S.Length / hz.Length);
        Complex Change(double ratio) => (epsR * new Complex(1 - (2 / Math.PI * tanDelta * Math.Log(ratio)), -tanDelta)
            / (1 - tanDelta + (2 * tanDelta / new Complex(1, ratio)))) - epsR;
        return run with { Slopes = [.. run.Slopes, [.. run.Slopes[0].Select((s, n) => s * Change(hz[n / size] / CentreHz))]] };
    }

    private SolverOptions Options(double[] hz, Fidelity fidelity) => new(hz, MeshRules.For(fidelity)) { DesignBand = _band };

    private Complex[] Flat(Network network) =>
    [
        .. from matrix in network.S
           from to in Enumerable.Range(0, _unknowns.Ports)
           from driven in Enumerable.Range(0, _unknowns.Ports)
           select matrix[to, driven],
    ];
}
