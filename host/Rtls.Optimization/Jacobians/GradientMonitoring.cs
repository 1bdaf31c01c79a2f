namespace Rtls.Optimization;

/// <summary>
/// Differences a parameter the less often, the less its gradient changes: section 2.4 of Koziel and Pietrenko-Dabrowska (2019).
/// </summary>
internal sealed class GradientMonitoring(bool lowFidelity) : IJacobianStrategy
{
    // The paper's N_min and N_max, in accepted steps.
    private const int ShortestWait = 1;
    private const int LongestWait = 5;

    private double[] _changes = [];
    private int[] _waits = [];

    /// <summary>Equation (6): the mean relative change in the size of a column, over the goal's terms.</summary>
    public static double Change(Goal goal, double[] before, double[] after) => goal.Measures
        .SelectMany(measure => measure.Terms.Select(i => (Math.Abs(measure.Term(before, i)), Math.Abs(measure.Term(after, i)))))
        .Average(size => size is (0, 0) ? 0 : 2 * Math.Abs(size.Item2 - size.Item1) / (size.Item2 + size.Item1));

    /// <summary>Equation (7): in how many iterations a column is due again.</summary>
    public static int Wait(double change, double least, double most) => least == most
        ? ShortestWait
        : (int)Math.Floor(LongestWait + ((LongestWait - ShortestWait) * (change - least) / (least - most)) + 0.5);

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (previous is null)
        {
            var blank = LinearModel.Flat(centre);
            (_changes, _waits) = (new double[centre.Design.Length], [.. blank.Parameters.Select(_ => ShortestWait)]);
            return FixedDifferences.Refresh(blank, blank.Parameters, simulator, lowFidelity);
        }

        if (ReferenceEquals(previous.Centre, centre))
        {
            return previous;
        }

        int[] due = [.. previous.Parameters.Where(d => _waits[d] == 1)];
        var model = FixedDifferences.Refresh(previous with { Centre = centre }, due, simulator, lowFidelity);
        Array.ForEach(due, d => _changes[d] = Change(simulator.Problem.Goal, previous.Columns[d], model.Columns[d]));
        _waits = [.. _waits.Select((wait, d) => wait == 1 ? Wait(_changes[d], _changes.Min(), _changes.Max()) : wait - 1)];
        return model;
    }
}
