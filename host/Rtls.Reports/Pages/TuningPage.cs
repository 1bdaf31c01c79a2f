using Rtls.Antennas.Goals;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;
using Rtls.Optimization;
using Rtls.Reports.Drawings;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Goals;
using Rtls.Rf.Radiation;
using static Rtls.Reports.Pages.Figures;
using Limit = Rtls.Reports.Drawings.Limit;

namespace Rtls.Reports.Pages;

/// <summary>An antenna before and after its optimization, and the way between.</summary>
internal static class TuningPage
{
    public static Report Of(TuningResult result, RadiationSummary radiation) => new(
        result.After.Design.Name,
        "Antenna optimization",
        SimulatedBanner([.. result.Warnings, .. radiation.Doubts]),
        Headlines(result),
        [
            Outcome(result), Matching(result), .. RadiationPage.Sections(radiation), Convergence(result),
            Parameters(result.After.Design.Parameters, result.Values),
        ]);

    public static Headline[] Headlines(TuningResult result) =>
    [
        new("Worst S11", $"{Number(Math.Max(result.After.WorstS11Db, (result.Check.Finer ?? result.After).WorstS11Db), 2)} dB",
            $"from {Number(result.Before.WorstS11Db, 2)} dB"),
        .. result.Check.LeastYield is { } yield ? [new("Yield", Percent(yield), "simulated")] : Array.Empty<Headline>(),
        new("Footprint", $"{Number(result.After.Board.AreaMm2, 1)} mm²", $"from {Number(result.Before.Board.AreaMm2, 1)} mm²"),
        new("Simulations", Number(result.Steps.Count, 0), $"in {Number(result.Elapsed.TotalSeconds, 0)} s"),
    ];

    public static Section Outcome(TuningResult result)
    {
        var (before, after) = (result.Before, result.After);
        var others = after.Design.Goals.Select(goal => goal.Measure).OfType<ScatteringMeasure>()
            .Select(measure => measure.Parameter).Except([SParameter.S11])
            .Select(parameter => Block.Figure(Wave(result, parameter).Draw(), Caption(parameter)));
        static string Found(DesignGoal goal, Assessment run) =>
            WithMinus(goal.Measure.Show(run.Outcome)) + (goal.IsMetBy(run.Outcome) ? "" : ", missed");
        string[] Row(DesignGoal goal) =>
        [
            $"{char.ToUpperInvariant(goal.Measure.Description[0])}{goal.Measure.Description[1..]} ({goal.Measure.Unit})",
            goal.Limit is { } limit ? $"{(goal.Measure.LargerIsBetter ? "≥" : "≤")} {Number(limit, 2)}"
                : goal.Measure.LargerIsBetter ? "largest" : "smallest",
            WithMinus(goal.Measure.Show(before.Outcome)),
            Found(goal, after),
            result.Check.Finer is { } finer ? Found(goal, finer) : "not checked",
        ];
        return new Section(
            "The antenna, before and after",
            [
                Block.SideBySide(
                    Block.Figure(
                        BoardDrawing.Draw(("Start", before.Board), ("Optimized", after.Board)),
                        "To one scale, seen from the top."),
                    Block.Figure(Wave(result, SParameter.S11).Draw(), "Simulated reflection, on the fine mesh.")),
                .. others.Chunk(2).Select(row => Block.SideBySide(row)),
                Block.Table(
                    "Goals, simulated on the fine mesh, and checked on the finer one",
                    ["Measure", "Goal", "Start", "Result", "On the finer mesh"], after.Design.Goals.Select(Row)),
            ]);
    }

    public static string Caption(SParameter parameter) => parameter switch
    {
        (0, 0) => "Simulated reflection.",
        (var to, 0) => $"Simulated transmission to port {to + 1}.",
        var (to, from) when to == from => $"Simulated reflection at port {to + 1}.",
        var (to, from) => $"Simulated transmission from port {from + 1} to port {to + 1}.",
    };

    public static Section Convergence(TuningResult result)
    {
        // The first run only shows the start on the fine mesh; the search begins with the second.
        var kept = result.Steps.Skip(1).Where(step => step.Accepted).ToLookup(step => step.Fidelity);
        Markup Draw(Axis y, Limit[] limits, Func<TuningStep, double> value) => new Chart(
            new Axis("Simulations", "", 0),
            y,
            [.. kept.Select(mesh => new Series(
                $"{mesh.Key} mesh", [.. mesh.Select(step => ((double)step.Number, value(step)))],
                mesh.Key == Fidelity.Finer ? Trace.Dots : Trace.Line | Trace.Dots))])
        { Limits = limits }.Draw();

        var method = Optimizer.Methods.Single(known => known.Name == result.Method.Name);
        return new Section(
            "Convergence",
            Block.Paragraph($"The search over {result.Values.Length} parameters used {method.Name}: {method.Description}. "
                + (result.FinishMethod == method.Name ? "" : $"The finish on the fine mesh used {result.FinishMethod}. ")
                + $"Each dot is a design that was accepted.{(result.Interrupted ? " The search was interrupted." : "")}"),
            Block.SideBySide(
                Block.Figure(Draw(new Axis("Worst S11", "dB"), Limits<WorstS11>(result), s => s.WorstS11Db),
                    "Simulated worst reflection."),
                Block.Figure(Draw(new Axis("Footprint", "mm²"), Limits<Area>(result), s => s.AreaMm2), "Area of the board.")));
    }

    private static Chart Wave(TuningResult result, SParameter parameter)
    {
        var design = result.After.Design;
        DesignGoal[] goals = [.. design.Goals.Where(goal => (goal.Measure as ScatteringMeasure)?.Parameter == parameter)];
        var bands = (parameter == SParameter.S11 ? design.Match.Bands : []).Union(goals.SelectMany(goal => goal.Measure.Bands));
        Series Trace(string name, Assessment run) =>
            Decibels(name, run.Outcome.FrequenciesHz, run.Solution.Network.Trace(parameter.To, parameter.From));
        return Sweep($"|{parameter}|", Trace("Start", result.Before), Trace("Optimized", result.After)) with
        {
            Bands = [.. FrequencyBand.ForShow([.. bands]).Select(Shade)],
            Limits = Limits(goals),
        };
    }

    private static Section Matching(TuningResult result)
    {
        var band = result.After.Design.Band!;
        Series InBand(string name, Outcome outcome)
        {
            var series = Locus(name, outcome.FrequenciesHz.Where(band.Contains).Select(outcome.At));
            return series.Points.Count > 1 ? series : Locus(name, outcome.S11);
        }

        var smith = new SmithChart([InBand("Start", result.Before.Outcome), InBand("Optimized", result.After.Outcome)], Feed.Ohms)
        {
            Limits = [.. Limits<WorstS11>(result).Select(limit => limit with { Y = Physics.AmplitudeRatio(limit.Y) })],
        };
        var (yield, confirmed) = (result.Check.Yield, result.Check.ConfirmedYield);
        string[][] rows =
        [
            ["Scatter of each copper edge, one sigma", $"{Number(1000 * yield.Tolerances.EtchMm, 0)} µm"],
            ["Scatter of the permittivity, one sigma", $"{Number(100 * yield.Tolerances.EpsRShare, 1)} %"],
            ["Yield asked for", yield.Tolerances.Yield is { } asked ? Percent(asked) : "none"],
            ["Boards within the limits, to first order", yield.Share is { } share ? Percent(share) : "no limit set"],
            ["The same, from runs at the tolerances", confirmed?.Share is { } solved ? Percent(solved) : "not run"],
            ["Worst S11 that 95 % of boards reach", $"{Number(yield.WorstS11Db95, 2)} dB"],
        ];
        return new Section("Match and yield", Block.SideBySide(
            Block.Figure(smith.Draw(), "Simulated Smith chart at the port, over the goals' frequencies."),
            Block.Table(
                "Simulated yield. A design that asks for none has little.", ["Quantity", "Value"], rows)));
    }

    public static Section Parameters(IEnumerable<DesignParameter> parameters, double[] values) => new("Parameters", Block.Table(
        "Start, result and bounds",
        ["Parameter", "Start", "Result", "Min", "Max"],
        parameters.Zip(values, (p, value) =>
            new[] { p.Name, Number(p.Start, 3), Number(value, 3), Number(p.Min, 3), Number(p.Max, 3) })));

    private static string Percent(double share) => $"{Number(100 * share, 1)} %";

    private static Limit[] Limits<TMeasure>(TuningResult result) =>
        Limits(result.After.Design.Goals.Where(goal => goal.Measure is TMeasure));

    private static Limit[] Limits(IEnumerable<DesignGoal> goals) =>
    [
        .. from goal in goals
           where goal.Limit is not null
           select new Limit($"Limit, {Number(goal.Limit!.Value, 1)} {goal.Measure.Unit}", goal.Limit.Value),
    ];
}
