namespace Rtls.Optimization;

/// <summary>Columns of a Jacobian from one simulation each.</summary>
internal static class OneSidedDifferences
{
    // A step that meets a bound or an invalid design turns round; if that fails too, a tenth is tried both ways.
    private static readonly double[] Attempts = [1, -1, 0.1, -0.1];

    /// <summary>
    /// Replaces the given parameters' columns, and returns the steps really taken. A parameter that can move neither way gets
    /// a step and a column of zero, which holds it still.
    /// </summary>
    /// <param name="steps">For every parameter, a signed fraction of its range.</param>
    /// <param name="lowFidelity">Both ends of each difference then come from the cheaper model, if it can run the centre.</param>
    public static (LinearModel Model, double[] Taken) Update(
        LinearModel model, IEnumerable<int> parameters, IReadOnlyList<double> steps, Simulator simulator,
            bool lowFidelity = false)
    {
        var centre = model.Centre;
        var bounds = simulator.Problem.Parameters;
        double[][] columns = [.. model.Columns];
        double[] taken = new double[columns.Length];
        List<int> pending = [.. parameters];
        var low = lowFidelity && pending.Count > 0 ? simulator.RunDifferences([centre.Design], lowFidelity)[0] : null;
        double[] origin = (low ?? centre).Responses;
        foreach (double factor in Attempts)
        {
            int[] batch = [.. pending.Where(d => bounds[d].ToUnit(centre.Design[d]) + (factor * steps[d]) is >= 0 and <= 1)];
            var samples = simulator.RunDifferences(
                [.. batch.Select(d => simulator.Problem.Move(centre.Design, d, factor * steps[d]))], low is not null);
            foreach (var (d, sample) in batch.Zip(samples))
            {
                if (sample is not null)
                {
                    taken[d] = factor * steps[d];
                    columns[d] = [.. sample.Responses.Zip(origin, (moved, still) => (moved - still) / taken[d])];
                    pending.Remove(d);
                }
            }
        }

        pending.ForEach(d => columns[d] = new double[centre.Responses.Length]);
        return (new LinearModel(centre, columns), taken);
    }
}
