namespace Rtls.Optimization;

/// <summary>
/// Weighs objective against violation, to judge a step by one number: the l1 merit function of chapter 18 of Nocedal and
/// Wright, "Numerical Optimization" (2006).
/// </summary>
internal sealed class Merit
{
    // A penalty above the limits' multipliers makes the constrained optimum a minimum of the merit. They are only the
    // model's estimates, hence a margin. Both values are chosen, not derived.
    private const double PenaltyOverPrice = 2;

    // The penalty may fall again, by this factor a step, so that one large multiplier does not rule the whole run.
    private const double PenaltyDecay = 0.5;

    private double _penalty;
    private (double Objective, double Violation) _weights;

    /// <summary>Sets the weights for one step. While the limits are out of the step's reach, only violation counts.</summary>
    public void Weigh(Score centre, Step step)
    {
        if (!step.Predicted.IsFeasible)
        {
            _weights = (0, 1);
            return;
        }

        _penalty = Math.Max(PenaltyOverPrice * step.LimitPrice, PenaltyDecay * _penalty);

        // A step back inside the limits must count as a gain, however little it has to mend.
        double paid = centre.IsFeasible ? 0 : (step.Predicted.Objective - centre.Objective) / centre.Violation;
        _weights = (1, Math.Max(_penalty, PenaltyOverPrice * paid));
    }

    public double Gain(Score from, Score to) =>
        (_weights.Objective * (from.Objective - to.Objective)) + (_weights.Violation * (from.Violation - to.Violation));
}
