using System.CommandLine;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Fitting;
using Rtls.Antennas.Tuning;
using Rtls.Files;
using Rtls.Files.Results;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna fit</c>.</summary>
internal sealed class AntennaFitCommand(Terminal terminal)
{
    private readonly Argument<string> _design = new("DESIGN") { Description = "The design as it was built, or its board.json." };
    private readonly Argument<string> _measured = new("MEASURED")
    {
        Description = "The built board's S-parameters, as Touchstone or CSV. Magnitudes alone will do.",
    };
    private readonly Option<double?> _from = FrequencyOption.One("--from", "The lowest frequency to fit, such as 3.1GHz.");
    private readonly Option<double?> _to = FrequencyOption.One("--to", "The highest frequency to fit.");
    private readonly Option<string> _mesh = MeshOption.Create(usual: "fine");
    private readonly Option<string> _method = new Option<string>("--method")
    {
        Description = $"One of {string.Join(", ", BoardFit.Methods)}. The simplexes take many more simulations.",
        HelpName = "name",
        DefaultValueFactory = _ => BoardFit.LevenbergMarquardt,
    }.AcceptOnlyFromAmong(BoardFit.Methods);
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to leave the corrected design and a report.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine("out", "fit"),
    };
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new AntennaFitCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("fit", "Estimate a built board's permittivity, loss and etch from a measurement.",
            "rtls antenna fit out/monopole/design.toml measured.s1p --out out/fit")
        {
            _design, _measured, _from, _to, _mesh, _method, _out, _overwrite, _json,
        };
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_design), folder = parsed.GetRequiredValue(_out);
        var antenna = AntennaFile.Load(path);
        var measurement = Measurement.Read(parsed.GetRequiredValue(_measured), antenna.Board.Ports.Count,
            parsed.GetValue(_from), parsed.GetValue(_to), antenna.Design?.Band);
        string name = antenna.Design is null ? TuningFiles.BoardName : TuningFiles.DesignName;
        string corrected = Path.Combine(folder, name), report = Report.PathIn(folder);
        using var results = _overwrite.Begin(terminal, parsed, path, parsed.GetValue(_measured));
        results.AddFolder(folder, name, Report.FileName);

        // Doubts about the file come before the minutes that a fit may take.
        measurement.Warnings.ToList().ForEach(terminal.Warn);
        var fit = InputException.Within(path, () => Fit(parsed, antenna.Board, measurement, cancellation));
        FitPage.Of(antenna.Name, measurement, fit, [.. fit.Warnings, .. measurement.Warnings]).Write(report);
        if (fit.IsPoor)
        {
            Retire(corrected, results, report);
        }
        else if (antenna.Design is { } design)
        {
            design.WithMaterialOf(fit.Board).Write(corrected, design.Start);
        }
        else
        {
            BoardJson.Write(corrected, fit.Board);
        }

        fit.Warnings.ToList().ForEach(terminal.Warn);
        if (parsed.GetValue(_json))
        {
            PrintJson(fit, measurement, fit.IsPoor ? null : corrected);
            return;
        }

        Print(fit, measurement);
        terminal.Out.WriteLine(fit.IsPoor
            ? $"The fit is poor, so no design was written. {report} shows where the model misses."
            : $"Corrected: {corrected}, with a report beside it.");
    }

    // An earlier fit's design would pass for this one's, so it goes where any replaced result does.
    private static void Retire(string design, RunResults results, string report)
    {
        try
        {
            if (results.PlaceForEarlier(design, successor: report) is { } kept)
            {
                File.Move(design, kept);
            }

            File.Delete(design);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException("The fit is poor, and this earlier design cannot be put aside.", "Do not use it.", design);
        }
    }

    private FitResult Fit(ParseResult parsed, Board board, Measurement measurement, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal, "simulating the board as designed");
        void Show(int simulations, double misfit) => status.Show($"simulation {simulations}: misfit {misfit:F3}");
        return new BoardFit(board, measurement, Show, cancellation)
            .Run(MeshOption.Parse(parsed.GetRequiredValue(_mesh)), parsed.GetRequiredValue(_method));
    }

    private void PrintJson(FitResult fit, Measurement measurement, string? corrected)
    {
        var result = fit.Estimates.ToDictionary(e => e.Name, object? (e) => e.Value);
        result["sigma"] = fit.Estimates.ToDictionary(e => e.Name, e => e.Sigma);
        result["sigma_parts"] = fit.Estimates.ToDictionary(e => e.Name, e => e.Uncertainty.Parts.ToDictionary());
        result["undetermined"] = fit.Estimates.Where(e => !e.IsDetermined).Select(e => e.Name);
        (result["reference_hz"], result["traces"]) = (fit.CentreHz, measurement.Traces.Select(trace => trace.Name));
        (result["rms_before"], result["rms_after"]) = (fit.RmsBefore, fit.RmsAfter);
        (result["simulations"], result["corrected"]) = (fit.Simulations, corrected);
        result["warnings"] = measurement.Warnings.Concat(fit.Warnings);
        terminal.WriteJson(result);
    }

    private void Print(FitResult fit, Measurement measurement)
    {
        int width = fit.Estimates.Max(e => e.Name.Length) + 1;
        static string Shown(double value, Estimate e) => value.ToString($"F{e.Decimals}", null);
        foreach (var e in fit.Estimates)
        {
            terminal.Out.WriteLine($"{e.Name.PadRight(width)} {Shown(e.Value, e),9} +- {Shown(e.Sigma, e)}"
                + (e.IsDetermined ? "" : "  (not determined by this measurement)"));
        }

        terminal.Out.WriteLine($"eps_r and tan_delta hold at {Frequency.Format(fit.CentreHz)}. The uncertainties, by cause:");
        foreach (var e in fit.Materials)
        {
            terminal.Out.WriteLine(
                $"  {e.Name,-10} {string.Join(", ", e.Uncertainty.Parts.Select(part => $"{part.Name} {Shown(part.Sigma, e)}"))}");
        }

        terminal.Out.WriteLine(
            $"RMS misfit of {measurement.Names}: {fit.RmsAfter:F3}, from {fit.RmsBefore:F3}, in {fit.Simulations} simulations.");
    }
}
