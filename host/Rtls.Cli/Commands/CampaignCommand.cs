using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Files.Tables;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls campaign</c>.</summary>
internal static class CampaignCommand
{
    public static Command Create(Terminal terminal) =>
        new("campaign", "Judge positioning at surveyed points.") { Compare(terminal) };

    private static CommandWithExample Compare(Terminal terminal)
    {
        var a = new Argument<string>("A") { Description = "The reference: point,tag and true_x_m,true_y_m,x_m,y_m or error_m." };
        var b = new Argument<string>("B") { Description = "The campaign to judge against it." };
        var margin = NumberOption.Create("--margin", "metres", 0.001, 1,
            $"The largest difference in accuracy that does not matter. [default: {Comparison.DefaultMarginM}]");
        var json = CommonOptions.Json();
        var command = new CommandWithExample("compare", "Say whether campaign B is more accurate than campaign A.",
            "rtls campaign compare stock.csv prototype.csv --margin 0.03") { a, b, margin, json };
        command.SetAction(parsed =>
        {
            string pathA = parsed.GetRequiredValue(a), pathB = parsed.GetRequiredValue(b);
            var comparison = Comparison.Of(
                CampaignCsv.Read(pathA), CampaignCsv.Read(pathB), parsed.GetValue(margin) ?? Comparison.DefaultMarginM);
            WarnLeftOut(terminal, comparison.Unmatched.OnlyInA, $"only in {pathA}");
            WarnLeftOut(terminal, comparison.Unmatched.OnlyInB, $"only in {pathB}");
            WarnLeftOut(terminal, comparison.Unmatched.Moved, "not at the same true position in both");
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(ToJson(comparison));
            }
            else
            {
                Print(terminal.Out, comparison, pathA, pathB);
            }
        });
        return command;
    }

    private static void WarnLeftOut(Terminal terminal, IReadOnlyList<string> points, string reason)
    {
        if (points.Count > 0)
        {
            terminal.Warn($"Left out, because {reason}: {string.Join(", ", points.Select(TableReader.Quote))}.");
        }
    }

    private static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    private static object ToJson(Comparison comparison) => new
    {
        A = ToJson(comparison.A),
        B = ToJson(comparison.B),
        comparison.DifferenceM,
        IntervalM = new[] { comparison.IntervalM.Low, comparison.IntervalM.High },
        comparison.PValue,
        comparison.MarginM,
        Verdict = Name(comparison.Verdict),
        Explanation = comparison.Explain("A", "B"),
        comparison.Simulated,
        comparison.Unmatched,
    };

    private static object ToJson(CampaignMetrics metrics) => new
    {
        metrics.AccuracyM,
        metrics.PrecisionM,
        metrics.MedianAccuracyM,
        metrics.MedianPrecisionM,
        metrics.Simulated,
        Points = metrics.Points.Select(point => new { point.Point, point.Samples, point.AccuracyM, point.PrecisionM }),
    };

    private static void Print(TextWriter output, Comparison comparison, string pathA, string pathB)
    {
        var (a, b) = (comparison.A, comparison.B);
        int width = Math.Max("median".Length, a.Points.Max(point => point.Point.Length));
        void Row(string name, params object[] cells) =>
            output.WriteLine(name.PadRight(width) + string.Concat(cells.Select(c => $"{(c is double m ? 100 * m : c),13:F2}")));

        output.WriteLine($"A: {pathA}{(a.Simulated ? " (simulated)" : "")}");
        output.WriteLine($"B: {pathB}{(b.Simulated ? " (simulated)" : "")}");
        output.WriteLine();
        Row("cm", "accuracy A", "accuracy B", "precision A", "precision B");
        foreach (var (inA, inB) in a.Points.Zip(b.Points))
        {
            Row(inA.Point, inA.AccuracyM, inB.AccuracyM, inA.PrecisionM, inB.PrecisionM);
        }

        Row("mean", a.AccuracyM, b.AccuracyM, a.PrecisionM, b.PrecisionM);
        Row("median", a.MedianAccuracyM, b.MedianAccuracyM, a.MedianPrecisionM, b.MedianPrecisionM);
        output.WriteLine();
        output.WriteLine($"Accuracy, B less A: {Cm(comparison.DifferenceM)} cm, 95 % interval {Cm(comparison.IntervalM.Low)} "
            + $"to {Cm(comparison.IntervalM.High)} cm, p = {comparison.PValue:G2}.");
        output.WriteLine($"Verdict: {Name(comparison.Verdict)}. {comparison.Explain("A", "B")}");
    }

    private static string Cm(double lengthM) => $"{100 * lengthM:+0.00;-0.00;0.00}";
}
