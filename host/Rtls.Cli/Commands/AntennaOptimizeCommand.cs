using System.CommandLine;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Files;
using Rtls.Reports.Pages;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls antenna optimize</c>.</summary>
internal sealed class AntennaOptimizeCommand(Terminal terminal)
{
    private readonly Argument<string> _design = new("DESIGN") { Description = "A design file with parameters and goals." };
    private readonly Option<string> _out = new("--out") { Description = "Where to leave the results.", HelpName = "folder", Required = true };
    private readonly Option<string> _method = MethodOption.Create();
    private readonly Option<int?> _budget = NumberOption.Whole("--max-simulations", TuningOptions.LeastSimulations, 1_000_000,
        "Every solver run counts. [default: 100, or 20 Jacobians' worth with differences]");
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new AntennaOptimizeCommand(terminal).Build();

    /// <summary>Optimizes with a line of progress.</summary>
    public static TuningResult Optimize(Terminal terminal, Design design, TuningOptions options, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal);
        void Show(TuningStep step) => status.Show($"simulation {step.Number}, {step.Fidelity.ToString().ToLowerInvariant()} mesh: "
            + (double.IsNaN(step.AreaMm2) ? "no valid board" : $"{step.WorstS11Db:F2} dB, {step.AreaMm2:F1} mm^2"));
        return AntennaOptimizer.Optimize(design, options with { Progress = Show }, cancellation);
    }

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("optimize", "Tune a design's parameters to its goals.",
            "rtls antenna optimize hardware/antennas/spline-monopole.toml --out out/monopole") { _design, _out, _method, _budget, _json };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_design), folder = parsed.GetRequiredValue(_out), page = Path.Combine(folder, "report.html");
        var design = AntennaFile.Load(path).Design ?? throw new InputException(
            "A board.json has no parameters to change.", "Give a design file, such as those in hardware/antennas.", path);
        OutputPath.Check(Path.Combine(folder, TuningFiles.DesignName), path);
        AtomicFile.CheckWritable(page);

        var options = new TuningOptions(MethodOption.Parse(parsed.GetRequiredValue(_method))) { MaxSimulations = parsed.GetValue(_budget) };
        var result = Optimize(terminal, design, options, cancellation);
        TuningFiles.Write(folder, result);
        TuningPage.Of(result).Write(page);
        if (result.Interrupted)
        {
            terminal.Error.WriteLine($"The best design so far is in {folder}. Optimize its {TuningFiles.DesignName} to go on from there.");
            throw new OperationCanceledException(cancellation);
        }

        result.After.Solution.Warnings.ToList().ForEach(terminal.Warn);
        if (!result.After.MeetsLimits)
        {
            terminal.Warn("The design does not meet all its limits. Allow more simulations, widen the bounds or ease a limit.");
        }

        Print(result, page, parsed.GetValue(_json));
    }

    private void Print(TuningResult result, string page, bool asJson)
    {
        var (before, after) = (result.Before, result.After);
        if (asJson)
        {
            terminal.WriteJson(new
            {
                Simulations = result.Steps.Count,
                after.Board.AreaMm2,
                after.WorstS11Db,
                after.MeetsLimits,
                Method = MethodOption.NameOf(result.Method),
                Seconds = result.Elapsed.TotalSeconds,
                Parameters = after.Design.Parameters.Zip(result.Values).ToDictionary(pair => pair.First.Name, pair => pair.Second),
                Simulated = true,
            });
            return;
        }

        terminal.Out.WriteLine($"{after.Design.Name}: {result.Steps.Count} simulations in {result.Elapsed.TotalSeconds:F0} s, "
            + $"by {MethodOption.NameOf(result.Method)}. Simulated on the fine mesh:");
        terminal.Out.WriteLine($"  worst S11  {before.WorstS11Db,8:F2} -> {after.WorstS11Db:F2} dB");
        terminal.Out.WriteLine($"  area       {before.Board.AreaMm2,8:F1} -> {after.Board.AreaMm2:F1} mm^2");
        terminal.Out.WriteLine($"Report: {page}");
    }
}
