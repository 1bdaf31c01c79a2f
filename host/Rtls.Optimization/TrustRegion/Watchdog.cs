namespace Rtls.Optimization;

/// <summary>
/// Ends a descent that may go uphill, and so would never end by itself, once it stops setting records. The idea of allowing a
/// few such steps and then returning to the best design is that of Chamberlain, Powell, Lemaréchal and Pedersen, "The watchdog
/// technique for forcing convergence in algorithms for constrained optimization" (1982). The rules are this project's.
/// </summary>
/// <remarks>The constants are tuned, as <see cref="ModelJacobian"/> says.</remarks>
internal sealed class Watchdog
{
    private const int MaxIdleSteps = 8;

    // A record must better the last by this share, or a creep would keep the run alive.
    private const double LeastGain = 0.002;

    // Several lengths of the ripple, and wider the second time, so that a restart does not retrace the steps before it.
    private static readonly double[] RestartRadii = [0.1, 0.2];

    private Score? _record;
    private int _idleSteps;
    private int _restarts;

    /// <summary>Returns whether the descent may go on. A new record renews both its steps and its restarts.</summary>
    /// <param name="best">Of all designs so far.</param>
    public bool CountStep(Score best)
    {
        if (IsRecord(best))
        {
            (_record, _idleSteps, _restarts) = (best, 0, 0);
        }

        return _idleSteps++ < MaxIdleSteps;
    }

    /// <summary>The radius for another descent from the best design, or null if all have been tried.</summary>
    public double? Restart()
    {
        _idleSteps = 0;
        return _restarts < RestartRadii.Length ? RestartRadii[_restarts++] : null;
    }

    private bool IsRecord(Score best) =>
        _record is not { } record
        || best.Violation < (1 - LeastGain) * record.Violation
        || (best.IsFeasible && record.Objective - best.Objective > LeastGain * Math.Abs(record.Objective));
}
