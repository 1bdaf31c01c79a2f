using System.CommandLine;
using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Files;
using Rtls.Reports;
using Rtls.Reports.Pages;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna optimize</c>.</summary>
internal sealed class AntennaOptimizeCommand(Terminal terminal)
{
    private readonly Argument<string> _design = new("DESIGN") { Description = "An antenna or a circuit, with its goals." };
    private readonly Option<string> _out =
        new("--out") { Description = "Where to leave the results.", HelpName = "folder", Required = true };
    private readonly Option<string> _goals =
        new("--goals") { Description = "More goals for an antenna, as 'rtls campaign feedback' writes them.", HelpName = "toml" };
    private readonly Option<int?> _start =
        NumberOption.Whole("--start", 1, int.MaxValue, "Begin at this row of the design's 'starts'.", "row");
    private readonly TuningArguments _tuning = new();
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new AntennaOptimizeCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("optimize", "Tune a design's parameters to its goals.",
            "rtls antenna optimize hardware/antennas/spline-monopole.toml --out out/monopole")
        {
            _design, _out, _goals, _start, _overwrite, _json,
        };
        _tuning.AddTo(command);
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_design), folder = parsed.GetRequiredValue(_out);
        string? goals = parsed.GetValue(_goals);
        int? start = parsed.GetValue(_start);
        using var results = _overwrite.Begin(terminal, parsed, path, goals);
        if (CircuitDesign.LoadIfCircuit(path) is { } circuit)
        {
            if (goals is not null)
            {
                throw new InputException(
                    "--goals adds goals to an antenna, and this is a circuit.", "Put its goals in its own file.", path);
            }

            circuit = start is null ? circuit : circuit.FromStart(start.Value);
            results.AddFolder(folder, TuningFiles.DesignName, Report.FileName);
            new CircuitOptimization(terminal, folder, parsed.GetValue(_json)).Run(circuit, _tuning.Options(parsed), cancellation);
            return;
        }

        var design = AntennaFile.Load(path).Design ?? throw new InputException(
            "A board.json has no parameters to change.", "Give a design file; 'rtls antenna new' makes one.", path);
        design = goals is null ? design : AddedGoals.Apply(path, goals);
        design = start is null ? design : design.FromStart(start.Value);
        results.AddFolder(folder, TuningFiles.DesignName, TuningFiles.BoardName, Report.FileName);

        var result = _tuning.Optimize(terminal, parsed, design, cancellation);
        TuningFiles.Write(folder, result);
        var radiation = StatusLine.While(terminal, "far field", () => result.After.Radiation(CancellationToken.None));
        TuningPage.Of(result, radiation).Write(Report.PathIn(folder));
        if (result.Interrupted)
        {
            terminal.Error.WriteLine($"The best design so far is in {folder}. Optimize its {TuningFiles.DesignName} to go on.");
            throw new OperationCanceledException(cancellation);
        }

        result.Warnings.Concat(radiation.Doubts).ToList().ForEach(terminal.Warn);
        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(TuningOutput.ToJson(result));
        }
        else
        {
            TuningOutput.Print(terminal.Out, result, Report.PathIn(folder));
        }
    }
}
