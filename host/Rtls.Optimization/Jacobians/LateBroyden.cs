using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>Differences, and Broyden updates once steps are short: the tuning of Koziel and Pietrenko-Dabrowska (2023).</summary>
internal sealed class LateBroyden : IJacobianStrategy
{
    // The paper's M_c, at the value that it suggests.
    private const double TolerancesToConvergence = 10;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (ReferenceEquals(previous?.Centre, centre))
        {
            return previous;
        }

        if (previous is not null && simulator.Problem.UnitStep(previous.Centre, centre) is var move
            && Vectors.Norm(move) < TolerancesToConvergence * simulator.Options.Tolerance)
        {
            return previous.Broyden(move, centre.Responses, previous.Parameters) with { Centre = centre };
        }

        var blank = LinearModel.Flat(centre);
        return FixedDifferences.Refresh(blank, blank.Parameters, simulator, lowFidelity: false);
    }
}
