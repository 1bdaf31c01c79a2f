using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Reports.Drawings;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>An antenna before and after its optimization, and the way between.</summary>
internal static class TuningPage
{
    public static Report Of(TuningResult result) => new(
        result.After.Design.Name,
        "Antenna optimization",
        string.Join(' ', ["Everything on this page is simulated.", .. result.After.Solution.Warnings]),
        Headlines(result),
        [Outcome(result), Convergence(result), Parameters(result)]);

    public static Headline[] Headlines(TuningResult result) =>
    [
        new("Worst S11", $"{Number(result.After.WorstS11Db, 2)} dB", $"{Number(result.Before.WorstS11Db, 2)} dB at the start"),
        new("Footprint", $"{Number(result.After.Board.AreaMm2, 1)} mm²", $"{Number(result.Before.Board.AreaMm2, 1)} mm² at the start"),
        new("Simulations", Number(result.Steps.Count, 0), $"in {Number(result.Elapsed.TotalSeconds, 0)} s"),
    ];

    public static Section Outcome(TuningResult result)
    {
        var (before, after) = (result.Before, result.After);
        var goals = after.Design.Goals;
        var reflection = Sweep("|S11|", Trace("Start", before.Solution.Network), Trace("Optimized", after.Solution.Network)) with
        {
            Bands = [.. goals.SelectMany(goal => goal.Bands).Select(Shade)],
            Limits = Limits(goals, GoalMeasure.WorstS11Db, "dB"),
        };
        string verdict = result.Interrupted ? "The search was interrupted." : after.MeetsLimits ? "" : "The result misses a limit.";
        return new Section(
            "The antenna, before and after",
            Block.Paragraph($"The goal: {string.Join("; ", goals.Select(Describe))}. {verdict}"),
            Block.SideBySide(
                Block.Figure(BoardDrawing.Draw(("Start", before.Board), ("Optimized", after.Board)), "Layouts to one scale, seen from the top."),
                Block.Figure(reflection.Draw(), "Simulated reflection, on the fine mesh.")));
    }

    public static Section Convergence(TuningResult result)
    {
        // The first run only shows the start on the fine mesh; the search begins with the second.
        var kept = result.Steps.Skip(1).Where(step => step.Accepted).ToArray();
        Markup Draw(Axis y, GoalMeasure measure, Func<TuningStep, double> value)
        {
            Series On(Fidelity fidelity) => new(
                $"{fidelity} mesh", [.. kept.Where(s => s.Fidelity == fidelity).Select(s => ((double)s.Number, value(s)))], Drawings.Trace.Line | Drawings.Trace.Dots);
            return new Chart(new Axis("Simulations", "", 0), y, [On(Fidelity.Coarse), On(Fidelity.Fine)])
            {
                Limits = Limits(result.After.Design.Goals, measure, y.Unit),
            }.Draw();
        }

        string source = result.Method == Method.SolverJacobian
            ? "the solver, which gives all derivatives from the same run"
            : "adaptive finite differences, which take at least one more run for each parameter";
        return new Section(
            "Convergence",
            Block.Paragraph($"A trust-region search over {result.Values.Length} parameters, with the Jacobian from {source}. "
                + "Each dot is a step that was accepted."),
            Block.SideBySide(
                Block.Figure(Draw(new Axis("Worst S11", "dB"), GoalMeasure.WorstS11Db, step => step.WorstS11Db), "Simulated worst reflection in the band."),
                Block.Figure(Draw(new Axis("Footprint", "mm²"), GoalMeasure.AreaMm2, step => step.AreaMm2), "Area of the board.")));
    }

    private static Section Parameters(TuningResult result) => new("Parameters", Block.Table(
        "Start, result and bounds",
        ["Parameter", "Start", "Result", "Min", "Max"],
        result.After.Design.Parameters.Zip(result.Values, (p, value) =>
            new[] { p.Name, Number(p.Start, 3), Number(value, 3), Number(p.Min, 3), Number(p.Max, 3) })));

    private static Limit[] Limits(IEnumerable<DesignGoal> goals, GoalMeasure measure, string unit) =>
        [.. goals.Where(goal => goal.Measure == measure).Select(goal => goal.AtMost).OfType<double>().Select(y => new Limit($"Limit, {Number(y, 1)} {unit}", y))];

    private static string Describe(DesignGoal goal)
    {
        var (what, unit) = goal.Measure == GoalMeasure.AreaMm2 ? ("footprint", "mm²") : ($"S11 from {string.Join(" and ", goal.Bands)}", "dB");
        return goal.AtMost is { } limit ? $"{what} at most {Number(limit, 1)} {unit}" : $"the smallest {what}";
    }
}
