namespace Rtls.Optimization;

/// <summary>Forward differences with adaptive steps: sections III-D and III-E of Bekasiewicz (2023).</summary>
internal sealed class AdaptiveDifferences : IJacobianStrategy
{
    // The paper repeats until all signs agree, which need never happen. It reports three passes at most.
    private const int MaxPasses = 3;

    private StepSizer _sizer = null!;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator) =>
        previous is null ? Reset(FirstModel(centre, simulator), simulator)
        : ReferenceEquals(previous.Centre, centre) ? previous
        : Reset(previous with { Centre = centre }, simulator);

    private LinearModel FirstModel(Sample centre, Simulator simulator)
    {
        _sizer = new StepSizer(simulator.Problem);
        int count = centre.Design.Length;
        double[] steps = [.. Enumerable.Repeat(StepSizer.InitialStep, count)];
        var blank = LinearModel.Flat(centre);
        return OneSidedDifferences.Update(blank, blank.Parameters, steps, simulator).Model;
    }

    /// <summary>Sizes and simulates every step, then again those whose change had the sign that was not expected.</summary>
    private LinearModel Reset(LinearModel model, Simulator simulator)
    {
        double[] steps = new double[model.Columns.Length];
        int[] active = [.. Enumerable.Range(0, steps.Length)];
        for (int pass = 0; pass < MaxPasses && active.Length > 0; pass++)
        {
            double[] resized = _sizer.Resize(model, steps, active);

            // The same step would give the same response.
            active = [.. active.Where(d => resized[d] != steps[d])];
            if (pass > 0 && !simulator.CanAffordDifferences(active.Length))
            {
                break;
            }

            var (updated, taken) = OneSidedDifferences.Update(model, active, resized, simulator);
            active = [.. active.Where(d => !_sizer.SignsAgree(model, updated, d, taken[d]))];
            (model, steps) = (updated, resized);
        }

        return model;
    }
}
