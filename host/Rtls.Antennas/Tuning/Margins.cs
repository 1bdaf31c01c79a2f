using Rtls.Antennas.Goals;
using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

/// <summary>
/// How far a search on the fine mesh must stay inside each term of each limit, so that the limit also holds on the finer mesh,
/// and for enough of the boards that are built. Both change slowly with the design, so they are measured at one design and held
/// fixed near it, as in output space mapping. The search sees them as responses that are worse than the solver's.
/// </summary>
internal sealed class Margins
{
    // A term within this share of its limit is one that the search may push up against it.
    private const double NearShare = 0.1;

    // A magnitude keeps this share of its limit however much it scatters. A yield that would need more is out of reach.
    private const double LeastRoomShare = 0.1;

    private readonly double[] _scales;
    private readonly double[] _shifts;

    /// <param name="aimedYield">Null if none is asked for.</param>
    /// <param name="spareShare">Of each limit, on top.</param>
    public Margins(Responses responses, DesignCheck check, double? aimedYield, double spareShare)
    {
        int count = responses.Of(check.Fine.Outcome).Length;
        (_scales, _shifts) = ([.. Enumerable.Repeat(1.0, count)], new double[count]);
        var limits = check.Fine.Design.Goals.Where(goal => goal.Limit is not null && goal.Measure.IsSolved)
            .Select(goal => (Goal: goal, Terms: TermsOf(goal, check))).ToList();
        Term[] peaks = [.. limits.SelectMany(limit => Peaks(limit.Terms))];
        double deviations = aimedYield is { } share ? DeviationsFor(share, peaks) : 0;
        foreach (var (goal, terms) in limits)
        {
            foreach (var (n, term) in terms.Index())
            {
                // The figures are reported on the fine mesh too, so a kinder finer mesh never loosens a limit.
                double margin = Math.Max(0, term.OnFinest - term.OnFine + (deviations * term.Deviation));
                margin += spareShare * Math.Abs(term.Limit);
                Tighten(goal.Measure, responses.FirstOf(goal.Measure), n, term.Limit, margin);
            }
        }
    }

    public Evaluation Apply(Evaluation found)
    {
        if (found.InvalidReason is not null)
        {
            return found;
        }

        var jacobian = (double[,]?)found.Jacobian?.Clone();
        for (int row = 0; row < jacobian?.GetLength(0); row++)
        {
            for (int column = 0; column < jacobian.GetLength(1); column++)
            {
                jacobian[row, column] *= _scales[row];
            }
        }

        return new Evaluation([.. found.Responses.Select((value, row) => (_scales[row] * value) + _shifts[row])], jacobian);
    }

    /// <summary>The solver's own responses again.</summary>
    public double[] Without(double[] responses) => [.. responses.Select((value, row) => (value - _shifts[row]) / _scales[row])];

    private static Term[] TermsOf(DesignGoal goal, DesignCheck check)
    {
        const double SmallStep = 0.01;
        var (measure, finest) = (goal.Measure, check.Finer ?? check.Fine);
        double[] onFine = measure.Levels(check.Fine.Outcome), onFinest = measure.Levels(finest.Outcome);
        double[] Slopes(Scatter scatter) =>
            [.. measure.Levels(scatter.Apply(finest.Outcome, SmallStep)).Zip(onFinest, (to, from) => (to - from) / SmallStep)];

        var (perEtch, perEpsR) = (Slopes(finest.EtchScatter), Slopes(finest.EpsRScatter));
        double limit = measure.TermFor(goal.Limit!.Value);
        return [.. onFine.Select((level, n) => new Term(limit, level, onFinest[n], perEtch[n], perEpsR[n]))];
    }

    /// <summary>The terms that will end on their limit: those near it that stand above their neighbours in frequency.</summary>
    private static IEnumerable<Term> Peaks(Term[] terms) => terms.Where((term, n) =>
        term.Deviation > 0
        && term.Bad > term.Limit - (NearShare * Math.Abs(term.Limit))
        && (terms.Length <= 2 || terms[Math.Max(n - 1, 0)..Math.Min(n + 2, terms.Length)].All(other => other.Bad <= term.Bad)));

    /// <summary>
    /// How many of its own deviations each peak must lie inside its limit. Peaks that rise with opposite errors fail on different
    /// boards, so that depends on their directions: for 90 %, from 1.28 if all agree to 2.15 if they point every way.
    /// </summary>
    private static double DeviationsFor(double yield, Term[] peaks)
    {
        // With no peak yet, there will be one, and any direction serves for it.
        double Worst((double Etch, double EpsR) board) =>
            peaks.Select(peak => peak.RiseOn(board) / peak.Deviation).DefaultIfEmpty(board.Etch).Max();

        double[] worst = [.. Yield.Boards.Select(Worst).Order()];
        return worst[Math.Min((int)(yield * worst.Length), worst.Length - 1)];
    }

    private void Tighten(GoalMeasure measure, int first, int term, double limit, double margin)
    {
        if (measure.IsMagnitude)
        {
            int row = first + (2 * term);
            _scales[row] = _scales[row + 1] = Math.Max(_scales[row], limit / Math.Max(limit - margin, LeastRoomShare * limit));
        }
        else
        {
            _shifts[first + term] = Math.Max(_shifts[first + term], margin);
        }
    }

    /// <summary>One term of a limit. Its slopes are for a standard deviation of each tolerance.</summary>
    private readonly record struct Term(double Limit, double OnFine, double OnFinest, double PerEtch, double PerEpsR)
    {
        public double Deviation => double.Hypot(PerEtch, PerEpsR);

        /// <summary>On a bad board.</summary>
        public double Bad => OnFinest + (2 * Deviation);

        public double RiseOn((double Etch, double EpsR) board) => (PerEtch * board.Etch) + (PerEpsR * board.EpsR);
    }
}
