using System.CommandLine;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Exports;
using Rtls.Files;
using Rtls.Rf;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna export</c>.</summary>
internal sealed class AntennaExportCommand(Terminal terminal)
{
    private readonly Argument<string> _file = new("FILE") { Description = "A design (at its start values) or a board.json." };
    private readonly Option<string> _format = new Option<string>("--format") { Description = "What to write.", Required = true }
        .AcceptOnlyFromAmong([.. ExportFormat.All.Select(format => format.Name)]);
    private readonly Option<string> _out = new("--out") { Description = "Where to write.", HelpName = "folder", Required = true };
    private readonly Option<string> _laminate = new("--laminate")
    {
        Description = "The material to order, such as RO4003C, for the notes that go with the Gerber files.",
        HelpName = "name",
    };
    private readonly Option<double?> _from = FrequencyOption.One(
        "--from", "The openEMS model's lowest frequency. [default: the design's goals, else 3.1GHz]");
    private readonly Option<double?> _to = FrequencyOption.One(
        "--to", "The openEMS model's highest frequency. [default: the design's goals, else 10.6GHz]");
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    private readonly List<string> _warnings = [];

    public static Command Create(Terminal terminal) => new AntennaExportCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("export", "Write a board's fabrication files, or its openEMS model.",
            "rtls antenna export board.json --format gerber --out gerbers")
        {
            _file, _format, _out, _laminate, _from, _to, _overwrite, _json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_file), folder = parsed.GetRequiredValue(_out);
        var format = ExportFormat.Named(parsed.GetRequiredValue(_format));
        if (!format.TakesBand && (parsed.GetValue(_from) ?? parsed.GetValue(_to)) is not null)
        {
            throw new InputException("--from and --to set the band of the openEMS model.", $"Leave them out for {format.Name}.");
        }

        if (!format.TakesLaminate && parsed.GetValue(_laminate) is not null)
        {
            throw new InputException("--laminate goes into the Gerber files' notes.", $"Leave it out for {format.Name}.");
        }

        var antenna = AntennaFile.Load(path);
        var files = format.Files(new ExportJob(antenna, path, folder)
        {
            Laminate = parsed.GetValue(_laminate),
            Band = format.TakesBand ? Band(parsed, antenna.Design?.Band) : null,
            Warnings = _warnings,
        });
        string[] paths = [.. files.Select(file => Path.Combine(folder, file.Name))];
        using var results = _overwrite.Begin(terminal, parsed, path);
        results.AddFolder(folder, files.Select(file => file.Name));
        foreach (var (output, file) in paths.Zip(files))
        {
            AtomicFile.Write(output, file.Text);
        }

        Print(paths, parsed.GetValue(_json));
    }

    private void Print(string[] paths, bool asJson)
    {
        _warnings.ForEach(terminal.Warn);
        if (asJson)
        {
            terminal.WriteJson(new { Files = paths, Warnings = _warnings });
        }
        else
        {
            Array.ForEach(paths, terminal.Out.WriteLine);
        }
    }

    private FrequencyBand Band(ParseResult parsed, FrequencyBand? goals)
    {
        var (fromHz, toHz) = (parsed.GetValue(_from), parsed.GetValue(_to));
        var usual = goals ?? new FrequencyBand(3.1e9, 10.6e9);
        var band = new FrequencyBand(fromHz ?? usual.LowHz, toHz ?? usual.HighHz);
        if (band.LowHz >= band.HighHz)
        {
            throw new InputException($"{band} is not a band.", "Give --from and --to, with the lower frequency in --from.");
        }

        if (goals is null && (fromHz is null || toHz is null))
        {
            _warnings.Add($"The file names no frequencies, so the model covers {band}. --from and --to choose others.");
        }

        return band;
    }
}
