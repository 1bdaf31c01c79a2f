using System.Numerics;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Fitting;

/// <param name="IsDetermined">False if the measurement says little more than was assumed beforehand.</param>
internal sealed record Estimate(string Name, double Value, Uncertainty Uncertainty, bool IsDetermined)
{
    /// <summary>The standard uncertainty.</summary>
    public double Sigma => Uncertainty.Total;

    /// <summary>Enough to show two digits of the uncertainty.</summary>
    public int Decimals => Math.Clamp(1 - (int)Math.Floor(Math.Log10(Sigma)), 0, 6);
}

/// <param name="Board">With the estimated materials.</param>
/// <param name="Estimates">The materials first.</param>
/// <param name="Before">Each measured trace of the board as designed, on the coarse mesh and at the best delays.</param>
internal sealed record FitResult(
    Board Board,
    IReadOnlyList<Estimate> Estimates,
    Complex[][] Before,
    Complex[][] After,
    double RmsBefore,
    double RmsAfter,
    int Simulations)
{
    /// <summary>False if a simplex ran out of simulations before it had shrunk.</summary>
    public bool Settled { get; init; } = true;

    /// <summary>The frequency at which the estimates of eps_r and tan_delta hold.</summary>
    public double CentreHz { get; init; }

    /// <summary>One for each measured port.</summary>
    public IReadOnlyList<Launch> Launches { get; init; } = [];

    /// <summary>Why the fit is poor, as the end of a sentence. Null if it is not.</summary>
    public string? Fault { get; init; }

    public bool IsPoor => Fault is not null;

    /// <summary>The solver's, from the last run on the asked mesh.</summary>
    public IReadOnlyList<string> SolverWarnings { get; init; } = [];

    public IEnumerable<Estimate> Materials => Estimates.Take(Unknowns.Materials);

    public IEnumerable<string> Warnings
    {
        get
        {
            if (IsPoor)
            {
                yield return $"The fit is poor, so do not trust its estimates: {Fault}. Check that this is the board that was "
                    + "measured, with its thickness and the order of its ports, that the analyser was calibrated, and that its "
                    + "cable was choked. If the report shows that only part of the range is off, narrow it with --from and --to.";
            }
            else if (Estimates is [{ IsDetermined: false }, ..])
            {
                yield return "This measurement says little about eps_r. Take in a resonance, and measure the phase too.";
            }

            if (!Settled)
            {
                yield return "The simplex ran out of simulations before it settled. Check its estimates with the default method.";
            }

            foreach (string warning in SolverWarnings)
            {
                yield return warning;
            }
        }
    }
}
