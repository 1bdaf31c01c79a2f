using MathNet.Numerics.LinearAlgebra;
using Rtls.Rf.Boards;
using Rtls.Rf.Circuits;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// The solver's copper has no thickness and no loss. Real copper's sides add field in the air, which looks like a lower
/// permittivity and a wider trace, and its loss looks like the substrate's. No residual shows this, so it is worked out
/// for a microstrip line of the copper's mean width.
/// </summary>
internal static class CopperBias
{
    // One ounce, the usual weight. Half an ounce and two ounces lie within about one deviation of its effect.
    private const double CopperMm = 0.035;
    private const double ThinMm = 1e-9;
    private const double Nudge = 1e-3;

    // The line's formulas divide by eps_r - 1.
    private const double LeastEpsR = 1.01;

    /// <summary>How far eps_r, tan_delta and the etch must move for the solver's line to act as the real one.</summary>
    public static double[] Of(Board board, double frequencyHz)
    {
        var substrate = board.Substrate with { EpsR = Math.Max(board.Substrate.EpsR, LeastEpsR), TanDelta = 0 };
        double widthMm = MeanWidthMm(board);
        LineWave Line(Substrate under, double copperMm, double etchMm = 0) =>
            new MicrostripLine(under, copperMm, widthMm - (2 * etchMm)).At(frequencyHz);
        var (thin, real) = (Line(substrate, ThinMm), Line(substrate, CopperMm));
        Vector Change(LineWave line) => Vector.Build.Dense([line.Ohms - thin.Ohms, line.EffectiveEps - thin.EffectiveEps]);

        var slopes = Matrix<double>.Build.DenseOfColumnVectors(
            Change(Line(substrate with { EpsR = substrate.EpsR + Nudge }, ThinMm)), Change(Line(substrate, ThinMm, -Nudge)));
        var shift = Nudge * slopes.Solve(Change(real));
        double lossPerTanDelta = Line(substrate with { TanDelta = 1 }, CopperMm).GammaPerMm.Real - real.GammaPerMm.Real;
        return [shift[0], real.GammaPerMm.Real / lossPerTanDelta, -shift[1]];
    }

    // Twice the area over the perimeter, which for a long strip is its width.
    private static double MeanWidthMm(Board board)
    {
        var loops = board.Merged().Top.Loops;
        double perimeterMm = loops.SelectMany(Polygon.Sides)
            .Sum(side => double.Hypot(side.To.X - side.From.X, side.To.Y - side.From.Y));
        return 2 * Math.Abs(loops.Sum(Polygon.SignedAreaMm2)) / perimeterMm;
    }
}
