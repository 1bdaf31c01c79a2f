using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>
/// Keeps, Broyden-updates or differences each column: section 2.4 of Koziel, Pietrenko-Dabrowska and Leifsson.
/// </summary>
/// <param name="accelerated">Without the accelerated procedure, no column is kept.</param>
internal sealed class AdaptiveUpdates(bool accelerated) : IJacobianStrategy
{
    // The strictest of the thresholds that the paper tries.
    private const double LeastAlignment = 0.3;

    // The paper's alpha_high, alpha_low, d_thr and N, for which it gives no values. Short trials on the benchmark's microstrip
    // problems found none clearly better than these.
    private const double HighRelocation = 0.5;
    private const double LowRelocation = 0.1;
    private const double SmallRadius = 0.01;
    private const int RecentIterations = 3;

    // For each column, the number of accepted steps since it was differenced.
    private int[] _ages = [];
    private bool[] _suggested = [];
    private Trial? _last;

    public double Review(Trial trial, Simulator simulator) => (_last = trial).UsualRadius;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (previous is null)
        {
            var blank = LinearModel.Flat(centre);
            (_ages, _suggested) = (new int[centre.Design.Length], [.. blank.Parameters.Select(_ => true)]);
            return FixedDifferences.Refresh(blank, blank.Parameters, simulator, lowFidelity: false);
        }

        if (_last?.Sample is not { } reached)
        {
            return previous;
        }

        bool accepted = ReferenceEquals(reached, centre);
        double[] move = simulator.Problem.UnitStep(previous.Centre, reached);
        _ages = [.. _ages.Select(age => accepted ? age + 1 : age)];
        _suggested = [.. previous.Parameters.Select(d => !accelerated || Suggests(d, move, accepted, simulator.Radius))];

        int[] aligned = [.. previous.Parameters.Where(d => Math.Abs(move[d]) > LeastAlignment * Vectors.Norm(move))];
        int[] due = [.. previous.Parameters.Except(aligned).Where(d => _suggested[d] && _ages[d] > 0)];
        Array.ForEach(due, d => _ages[d] = 0);
        var updated = previous.Broyden(move, reached.Responses, aligned) with { Centre = centre };
        return FixedDifferences.Refresh(updated, due, simulator, lowFidelity: false);
    }

    /// <summary>The accelerated procedure: whether a column should be differenced.</summary>
    private bool Suggests(int d, double[] move, bool accepted, double nextRadius)
    {
        // Equation (5), for the box whose corners lie on the region's sphere.
        double relocation = Math.Abs(move[d]) * Math.Sqrt(move.Length) / _last!.Radius;
        bool isRecent = _ages[d] <= RecentIterations;
        return (accepted, nextRadius < SmallRadius) switch
        {
            (true, true) => false,
            (true, false) => !(isRecent && relocation < HighRelocation),
            (false, true) => !(isRecent && relocation < LowRelocation),
            (false, false) => _suggested[d],
        };
    }
}
