using System.Numerics;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>An estimate's standard uncertainty, by cause. The parts are independent, so their squares add.</summary>
/// <param name="Misfit">From what the model leaves unexplained, noise included.</param>
/// <param name="Mesh">From how far the estimate moves between two meshes.</param>
/// <param name="Launch">From what the measurement leaves open about the connectors, and from where their strays lie.</param>
/// <param name="Thickness">From the tolerance of the substrate's thickness.</param>
/// <param name="Copper">From the copper's thickness and loss, which the solver leaves out.</param>
/// <param name="Assumed">From what the measurement leaves open about the materials and their dispersion.</param>
/// <param name="Rivals">From other permittivities that fit nearly as well.</param>
internal sealed record Uncertainty(
    double Misfit, double Mesh, double Launch, double Thickness, double Copper, double Assumed, double Rivals)
{
    // Board houses promise a thickness within 10 %, which is taken as three deviations.
    private const double ThicknessShare = 0.1 / 3;

    // Errors fall with the square of the cell in the open, but only in proportion to it at the copper's edges.
    private const double MeshOrder = 1.5;

    // The strays may lie anywhere within a launch's reach. A line with no other feature is timed by their echoes, and no
    // residual tells a longer way between them from a higher permittivity. So their place is not fitted, but allowed for.
    private static readonly double ShiftPs = Fitting.Launch.ReachPs / Math.Sqrt(3);

    public (string Name, double Sigma)[] Parts =>
    [
        ("misfit", Misfit), ("mesh", Mesh), ("launch", Launch), ("thickness", Thickness), ("copper", Copper),
        ("assumed", Assumed), ("rivals", Rivals),
    ];

    public double Total => Math.Sqrt(Parts.Sum(part => part.Sigma * part.Sigma));

    /// <summary>One for each unknown.</summary>
    /// <param name="perThicknessMm">The derivative of the board's S-parameters.</param>
    /// <param name="mesh">From <see cref="MeshError"/>.</param>
    /// <param name="rivals">From <see cref="FitStart.Guess"/>.</param>
    public static Uncertainty[] Of(
        FitModel model, FitPoint point, Complex[] perThicknessMm, Vector mesh, Vector rivals, double centreHz)
    {
        var (unknowns, covariance) = (point.Unknowns, point.Curvature.Inverse());
        var board = unknowns.BoardAt(point.X);

        // How the estimates follow each residual. They follow each assumed value as the covariance itself says.
        var gain = covariance.TransposeAndMultiply(point.Jacobian);
        var thicker = gain * model.Slope(point, perThicknessMm) * (ThicknessShare * board.Substrate.ThicknessMm);
        Vector[] shifted =
            [.. Enumerable.Range(0, unknowns.Ports).Select(port => gain * model.PerShiftPs(point, port) * ShiftPs)];
        double[] copper = CopperBias.Of(board, centreHz);
        int firstLaunch = unknowns.DelayOf(0);
        return [.. unknowns.Spread.Select((spread, n) => new Uncertainty(
            Misfit: spread * gain.Row(n).L2Norm(),
            Mesh: Math.Abs(mesh[n]),
            Launch: spread * Math.Sqrt(covariance.Row(n).Skip(firstLaunch).Concat(shifted.Select(by => by[n])).Sum(d => d * d)),
            Thickness: spread * Math.Abs(thicker[n]),
            Copper: Math.Abs(copper.ElementAtOrDefault(n)),
            Assumed: spread * covariance.Row(n, 0, firstLaunch).L2Norm(),
            Rivals: rivals[n]))];
    }

    /// <summary>Richardson's estimate of the error on one mesh, from the move of the estimates to another.</summary>
    public static Vector MeshError(Vector move, Fidelity mesh, Fidelity other)
    {
        double cellRatio = MeshRules.For(mesh).BoardCellsPerWavelength / MeshRules.For(other).BoardCellsPerWavelength;
        return move / (Math.Pow(cellRatio, MeshOrder) - 1);
    }
}
