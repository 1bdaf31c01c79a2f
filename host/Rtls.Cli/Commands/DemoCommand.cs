using System.CommandLine;
using Rtls.Cli.Commands.Antennas;
using Rtls.Reports;
using Rtls.Workflows.Demo;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls demo</c>: the whole loop, on the files that ship with the tool.</summary>
internal sealed class DemoCommand(Terminal terminal)
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to leave the results.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine("out", "demo"),
    };
    private readonly TuningArguments _tuning = new();
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new DemoCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "demo", "Design an antenna, try it in a virtual site, and report.", "rtls demo --out out/demo")
        {
            _out, _overwrite, _json,
        };
        _tuning.AddTo(command);
        command.SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), cancellation));
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(_out);
        using var results = _overwrite.Begin(terminal, parsed);
        results.AddFolder(folder, Report.FileName);
        using var status = new StatusLine(terminal);
        var result = await new DemoLoop(folder, status.Narrator).RunAsync(_tuning.Options(parsed, status), cancellation);
        status.Clear();
        Print(result, Report.PathIn(folder), parsed.GetValue(_json));
    }

    private void Print(DemoResult result, string page, bool asJson)
    {
        var (tuning, _, _, comparison) = result;
        var (antenna, stock, prototype) = (tuning.After, comparison.A, comparison.B);
        string[] missed = [$"{LoopPage.MissedLimits} Allow more simulations or more time."];
        (tuning.Check.MeetsLimits ? tuning.Warnings : missed).ToList().ForEach(terminal.Warn);

        if (asJson)
        {
            terminal.WriteJson(new
            {
                Report = page,
                Simulations = tuning.Steps.Count,
                antenna.Board.AreaMm2,
                antenna.WorstS11Db,
                tuning.Check.MeetsLimits,
                Stock = new { stock.AccuracyM, stock.PrecisionM },
                Prototype = new { prototype.AccuracyM, prototype.PrecisionM },
                Verdict = comparison.VerdictName,
                Simulated = true,
            });
            return;
        }

        terminal.Out.WriteLine($"Simulated antenna: worst S11 {antenna.WorstS11Db:F2} dB in {antenna.Board.AreaMm2:F1} mm^2, "
            + $"after {tuning.Steps.Count} simulations and {tuning.Elapsed.TotalSeconds:F0} s.");
        terminal.Out.WriteLine(
            $"Simulated accuracy / precision: stock {100 * stock.AccuracyM:F1} / {100 * stock.PrecisionM:F1} cm, "
            + $"prototype {100 * prototype.AccuracyM:F1} / {100 * prototype.PrecisionM:F1} cm.");
        terminal.Out.WriteLine(comparison.Explain("the stock antenna", "The prototype"));
        terminal.Out.WriteLine($"Report: {page}");
    }
}
