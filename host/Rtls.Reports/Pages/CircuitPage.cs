using Rtls.Antennas.Circuits;
using Rtls.Reports.Drawings;
using Rtls.Rf;
using Rtls.Rf.Circuits;
using Rtls.Rf.Goals;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>A circuit before and after its optimization, and the way between.</summary>
internal static class CircuitPage
{
    public static Report Of(CircuitTuning result) => new(
        result.Design.Name,
        $"Circuit optimization, by {CircuitTouchstone.Method(result.Design.Build(result.Values).Drive)}",
        SimulatedBanner(
            ["Lines are modelled one by one: bends, junctions and coupling between them are left out.", .. result.Warnings]),
        [
            .. result.Design.Goals.Select(goal => new Headline(
                WithMinus(goal.Measure.Description),
                Shown(goal.Measure, result.After),
                $"from {Shown(goal.Measure, result.Before)}")),
            new("Simulations", Number(result.Simulations, 0), $"in {Number(result.Elapsed.TotalSeconds, 0)} s"),
        ],
        [Outcome(result), Convergence(result), TuningPage.Parameters(result.Design.Parameters.Items, result.Values)]);

    private static string Shown(CircuitMeasure measure, CircuitResponse response) =>
        $"{Number(measure.Figure(response), 2)} {measure.Unit}";

    private static Section Outcome(CircuitTuning result)
    {
        string[] Row(CircuitGoal goal) =>
        [
            WithMinus(goal.Measure.Description),
            (goal.Limit, goal.Measure.LargerIsBetter) switch
            {
                (null, var larger) => larger ? "largest" : "smallest",
                ({ } limit, var larger) => $"{(larger ? "≥" : "≤")} {Number(limit, 2)} {goal.Measure.Unit}",
            },
            Shown(goal.Measure, result.Before),
            Shown(goal.Measure, result.After) + (goal.IsMetBy(result.After) ? "" : ", missed"),
        ];
        var waves = Enumerable.Range(0, result.After.Network.Ports).Select(port => new SParameter(port, 0))
            .Union(result.Design.Goals.Select(goal => goal.Measure).OfType<WaveMeasure>().Select(wave => wave.Parameter))
            .Select(parameter => Wave(result, parameter));
        return new Section(
            "The circuit, before and after",
            [
                .. waves.Concat(Rectification(result)).Chunk(2).Select(row => Block.SideBySide(row)),
                Block.Table("Goals, simulated", ["Measure", "Goal", "Start", "Result"], result.Design.Goals.Select(Row)),
            ]);
    }

    private static Markup Wave(CircuitTuning result, SParameter parameter)
    {
        var (to, driven) = parameter;
        CircuitGoal[] limited = [.. result.Design.Goals.Where(goal => (goal.Measure as WaveMeasure)?.Parameter == parameter)];
        Bandwidth[] widths = [.. result.Design.Goals.Select(goal => goal.Measure).OfType<Bandwidth>()
            .Where(width => driven == 0 && width.Ports.Contains(to))];
        var reached = from width in widths
                      let halfHz = width.Figure(result.After) * 1e6 / 2
                      where halfHz > 0
                      select new Band("Band reached", (width.CentreHz - halfHz) / 1e9, (width.CentreHz + halfHz) / 1e9);
        Series Trace(string name, CircuitResponse response) =>
            Decibels(name, response.Network.FrequenciesHz, response.Network.Trace(to, driven));
        var chart = Sweep($"|{parameter}|", Trace("Start", result.Before), Trace("Optimized", result.After)) with
        {
            Bands = [.. Shades(limited), .. reached],
            Limits = [.. Limits(limited), .. widths.Select(w => new Limit($"Level, {Number(w.LevelDb, 1)} dB", w.LevelDb))],
        };
        return Block.Figure(chart.Draw(), TuningPage.Caption(parameter));
    }

    private static IEnumerable<Markup> Rectification(CircuitTuning result)
    {
        if (result.After.DcVolts.Length == 0)
        {
            yield break;
        }

        CircuitGoal[] goals = [.. result.Design.Goals.Where(goal => goal.Measure is LeastEfficiency)];
        Chart Of(Axis y, Func<CircuitResponse, IEnumerable<double>> values)
        {
            Series Trace(string name, CircuitResponse response) =>
                new(name, [.. response.Network.FrequenciesHz.Zip(values(response), (hz, value) => (hz / 1e9, value))]);
            return new(new Axis("Frequency", "GHz"), y, [Trace("Start", result.Before), Trace("Optimized", result.After)])
            {
                Bands = Shades(goals),
            };
        }

        var efficiency = Of(new Axis("Efficiency", "%", 0), response => response.Efficiency.Select(share => 100 * share));
        yield return Block.Figure(
            (efficiency with { Limits = Limits(goals) }).Draw(), "Simulated DC power in the load, over the available power.");
        yield return Block.Figure(Of(new Axis("DC output", "V"), r => r.DcVolts).Draw(), "Simulated voltage across the load.");
    }

    private static Section Convergence(CircuitTuning result)
    {
        var accepted = result.Search.History.Where(run => run.Accepted)
            .Select(run => (run.Number, Figures: result.Problem.Figures(run.Responses))).ToArray();
        Markup Draw(CircuitGoal goal, int n)
        {
            (double, double)[] path = [.. accepted.Select(run => ((double)run.Number, run.Figures[n]))];
            var y = new Axis("Value", goal.Measure.Unit);
            var chart = new Chart(new Axis("Simulations", "", 0), y, [new Series("Accepted", path, Trace.Line | Trace.Dots)])
            {
                Limits = Limits([goal]),
            };
            return Block.Figure(chart.Draw(), $"{WithMinus(goal.Measure.Description)}, simulated.");
        }

        string ending = result.Search.StopReason == Optimization.StopReason.Cancelled ? " It was interrupted." : "";
        return new Section(
            "Convergence",
            Block.Paragraph($"The search over {result.Values.Length} parameters used {result.Search.Method}.{ending}"),
            Block.SideBySide(result.Design.Goals.Select(Draw)));
    }

    private static Band[] Shades(IEnumerable<CircuitGoal> goals) =>
        [.. goals.SelectMany(goal => FrequencyBand.ForShow(goal.Measure.Bands)).Distinct().Select(Shade)];

    private static Limit[] Limits(IEnumerable<CircuitGoal> goals) =>
    [
        .. goals.Where(goal => goal.Limit is not null)
            .Select(goal => new Limit($"Limit, {Number(goal.Limit!.Value, 1)} {goal.Measure.Unit}", goal.Limit.Value)),
    ];
}
