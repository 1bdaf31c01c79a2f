using Rtls.Antennas.Circuits;
using Rtls.Antennas.Tuning;
using Rtls.Reports;
using Rtls.Reports.Pages;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna optimize</c> on a circuit.</summary>
internal sealed class CircuitOptimization(Terminal terminal, string folder, bool asJson)
{
    public void Run(CircuitDesign design, TuningOptions options, CancellationToken cancellation)
    {
        design.Warnings.ToList().ForEach(terminal.Warn);
        var result = Search(design, options, cancellation);
        result.WriteFiles(folder);
        CircuitPage.Of(result).Write(Report.PathIn(folder));
        if (cancellation.IsCancellationRequested)
        {
            terminal.Error.WriteLine($"The best circuit so far is in {folder}. Optimize its {TuningFiles.DesignName} to go on.");
            cancellation.ThrowIfCancellationRequested();
        }

        result.Warnings.ToList().ForEach(terminal.Warn);
        if (!result.MeetsLimits)
        {
            terminal.Warn(result.Search.IsFeasible
                ? "The circuit misses a limit between the frequencies that were searched. Give that goal more points."
                : "The circuit does not meet all its limits. Allow more simulations, widen the bounds or ease a limit.");
        }

        if (asJson)
        {
            terminal.WriteJson(ToJson(result));
        }
        else
        {
            Print(result);
        }
    }

    private static object ToJson(CircuitTuning result)
    {
        var (measures, after) = (result.Design.Goals.Select(goal => goal.Measure).ToArray(), result.After);
        return new
        {
            result.Simulations,
            WorstS11Db = measures.Where(m => m is WorstWave { Parameter: (0, 0) }).Max(match => (double?)match.Figure(after)),
            MeanEfficiencyPercent = measures.OfType<LeastEfficiency>().FirstOrDefault()?.MeanPercent(after),
            result.MeetsLimits,
            result.Search.Method,
            Seconds = result.Elapsed.TotalSeconds,
            Goals = result.Design.Goals.Zip(measures, (goal, measure) =>
                new { Measure = measure.Name, Value = measure.Figure(after), goal.Limit, Met = goal.IsMetBy(after) }),
            Parameters = result.Design.Parameters.Items.Select(p => p.Name).Zip(result.Values).ToDictionary(),
            Simulated = true,
        };
    }

    private CircuitTuning Search(CircuitDesign design, TuningOptions options, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal);
        void Show(int number, double[] figures) => status.Show($"simulation {number}: " + (figures.Length == 0
            ? "no valid circuit"
            : string.Join(", ", design.Goals.Zip(figures, (goal, figure) => $"{figure:F2} {goal.Measure.Unit}"))));
        return CircuitTuning.Run(design, options, Show, cancellation);
    }

    private void Print(CircuitTuning result)
    {
        terminal.Out.WriteLine($"{result.Design.Name}: {result.Simulations} simulations in {result.Elapsed.TotalSeconds:F0} s, "
            + $"by {result.Search.Method}{(result.Search.MethodReason is { } reason ? $", because {reason}" : "")}.");
        terminal.Out.WriteLine("Simulated as a circuit, start and result:");
        foreach (var goal in result.Design.Goals)
        {
            string verdict = goal.Limit is null ? "" : $"  limit {goal.Limit}, {(goal.IsMetBy(result.After) ? "met" : "missed")}";
            var (before, after) = (goal.Measure.Figure(result.Before), goal.Measure.Figure(result.After));
            terminal.Out.WriteLine($"  {goal.Measure.Name,-24} {before,10:F2} {after,10:F2}{verdict}");
        }

        terminal.Out.WriteLine($"Report: {Report.PathIn(folder)}");
    }
}
