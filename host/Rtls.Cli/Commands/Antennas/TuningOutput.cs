using Rtls.Antennas.Tuning;

namespace Rtls.Cli.Commands.Antennas;

/// <summary>The summary of an antenna's optimization, in words or as JSON.</summary>
internal static class TuningOutput
{
    public static object ToJson(TuningResult result)
    {
        var (check, after) = (result.Check, result.After);
        return new
        {
            Simulations = result.Steps.Count,
            after.Board.AreaMm2,
            after.WorstS11Db,
            FinerWorstS11Db = check.Finer?.WorstS11Db,
            check.MeetsLimits,
            Method = result.Method.Name,
            result.FinishMethod,
            Seconds = result.Elapsed.TotalSeconds,
            Goals = after.Design.Goals.Select(goal => new
            {
                Measure = goal.Measure.Name,
                Value = goal.Measure.Figure(after.Outcome),
                FinerValue = check.Finer is { } finer ? goal.Measure.Figure(finer.Outcome) : (double?)null,
                goal.Limit,
                Met = check.IsMet(goal),
            }),
            Yield = check.Yield.Share,
            ConfirmedYield = check.ConfirmedYield?.Share,
            TolerantS11Db = check.Yield.WorstS11Db95,
            Parameters = after.Design.Parameters.Zip(result.Values).ToDictionary(pair => pair.First.Name, pair => pair.Second),
            result.Warnings,
            Simulated = true,
        };
    }

    public static void Print(TextWriter output, TuningResult result, string page)
    {
        var (check, design) = (result.Check, result.After.Design);
        output.WriteLine($"{design.Name}: {result.Steps.Count} simulations in {result.Elapsed.TotalSeconds:F0} s, "
            + $"by {result.Method.Name}{(result.Method.Reason is { } reason ? $", because {reason}" : "")}"
            + (result.FinishMethod == result.Method.Name ? "." : $", and finished by {result.FinishMethod}."));
        output.WriteLine(
            $"Simulated on the fine mesh, start and result{(check.Finer is null ? "" : ", and on the finer mesh")}:");
        Assessment?[] columns = [result.Before, result.After, check.Finer];
        foreach (var goal in design.Goals)
        {
            var measure = goal.Measure;
            bool isRepeated = design.Goals.Count(other => other.Measure.Name == measure.Name) > 1;
            output.WriteLine($"  {measure.Name,-20}"
                + string.Concat(columns.OfType<Assessment>().Select(column => $" {measure.Show(column.Outcome),10}"))
                + (goal.Limit is { } limit ? $"  limit {limit}, {(check.IsMet(goal) ? "met" : "missed")}" : "")
                + (isRepeated ? $"  ({measure.Description})" : ""));
        }

        output.WriteLine($"With tolerances, 95 % of boards reach {check.Yield.WorstS11Db95:F2} dB"
            + (check.Yield.Share is { } share ? $", and {share:P1} meet the limits on the S-parameters." : "."));
        if (design.Tolerances.Yield is { } asked)
        {
            output.WriteLine($"A yield of {100 * asked:0.#} % is asked for, and {(check.MeetsYield ? "met" : "missed")}."
                + (check.ConfirmedYield is { } confirmed ? $" Runs at the tolerances give {confirmed.Share:P1}." : ""));
        }

        output.WriteLine($"Report: {page}");
    }
}
