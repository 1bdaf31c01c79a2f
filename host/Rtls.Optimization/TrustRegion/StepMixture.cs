using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>A move that is mixed from others, its corners, in shares that are never negative and sum to one.</summary>
internal sealed class StepMixture(double[] firstCorner)
{
    // Two corners are settled by one search. With more, each shift upsets the others; the number of sweeps is not derived.
    private const int Sweeps = 3;

    // Each drops a third of the interval, so these leave 5e-6 of it.
    private const int TernarySteps = 30;

    private readonly List<double[]> _corners = [firstCorner];
    private readonly List<double> _shares = [1];

    /// <summary>The new corner has no share yet, so the move stays as it is.</summary>
    public void AddCorner(double[] corner)
    {
        _corners.Add(corner);
        _shares.Add(0);
    }

    /// <summary>Shifts shares between each two corners in turn, to where the objective is least. Returns the move.</summary>
    public double[] Minimize(Func<double[], double> objective)
    {
        double[] move = new double[firstCorner.Length];
        foreach (var (corner, share) in _corners.Zip(_shares))
        {
            Vectors.AddScaled(move, share, corner);
        }

        // A corner that has lost its whole share stays out, which keeps the pairs few.
        int[] used = [.. Enumerable.Range(0, _corners.Count).Where(i => _shares[i] > 0 || i == _corners.Count - 1)];
        var pairs = used.SelectMany(i => used.Where(j => j < i).Select(j => (To: i, From: j)));
        for (int sweep = 0; sweep < (used.Length > 2 ? Sweeps : 1); sweep++)
        {
            foreach (var (to, from) in pairs)
            {
                move = ShiftShare(move, from, to, objective);
            }
        }

        return move;
    }

    private double[] ShiftShare(double[] move, int from, int to, Func<double[], double> objective)
    {
        double[] Shifted(double share) => [.. move.Select((x, d) => x + (share * (_corners[to][d] - _corners[from][d])))];
        double shift = BestShift(-_shares[to], _shares[from], share => objective(Shifted(share)));
        _shares[to] += shift;
        _shares[from] -= shift;
        return Shifted(shift);
    }

    /// <summary>A ternary search.</summary>
    private static double BestShift(double least, double most, Func<double, double> objective)
    {
        var (low, high) = (least, most);
        for (int i = 0; i < TernarySteps; i++)
        {
            double third = (high - low) / 3;
            (low, high) = objective(high - third) < objective(low + third) ? (low + third, high) : (low, high - third);
        }

        // The search assumes one valley, which a user's function need not have. So no shift and both ends compete with it.
        double[] candidates = [0, least, most, low];
        return candidates.MinBy(shift => objective(shift) is var value && double.IsNaN(value) ? double.MaxValue : value);
    }
}
