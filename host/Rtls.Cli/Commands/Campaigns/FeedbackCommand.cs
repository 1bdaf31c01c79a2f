using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Storing;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Sites.Calibrations;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls campaign feedback</c>.</summary>
internal sealed class FeedbackCommand(Terminal terminal)
{
    private readonly Argument<string> _campaign = StoreOption.Campaign();
    private readonly Option<string> _out =
        new("--out") { Description = "Where to leave the results.", HelpName = "folder", Required = true };
    private readonly StoreOption _store = new();
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new FeedbackCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("feedback", "Turn a campaign into a calibration, and goals for the next antenna.",
            "rtls campaign feedback stock --out out/feedback") { _campaign, _out, _store, _overwrite, _json };
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(_out), name = CampaignFolder.NameOf(_store.PathOf(parsed, _campaign));
        string calibration = Path.Combine(folder, "calibration.toml"), page = Report.PathIn(folder);
        using var store = _store.OpenWithReceptions(parsed, _campaign);
        var (setup, simulated) = (store.Setup, store.Read().Simulated);
        using var results = _overwrite.Begin(terminal, parsed, _store.PathOf(parsed, _campaign));
        results.AddFolder(folder, Report.FileName);

        var fit = StatusLine.While(terminal, "fitting the delays", () => SolvingAgain.FitDelays(store, cancellation));

        // A type's name is users' text, so its file is known by its number.
        var findings = fit.Antennas.Select((antenna, n) => (
            Found: AntennaFinding.Of(antenna, fit, setup),
            Goals: Path.Combine(folder, n == 0 ? "goals.toml" : $"goals-{n + 1}.toml"))).ToList();
        CalibrationFile.Write(calibration, fit.ToCalibration(simulated));
        findings.ForEach(finding => GoalsFile.Write(finding.Goals, finding.Found, setup, simulated));
        AntennaFinding.WriteTable(Path.Combine(folder, "delays.csv"), findings.Select(finding => finding.Found), simulated);
        FeedbackPage.Of(name, simulated, fit, [.. findings.Select(finding => finding.Found)]).Write(page);

        fit.Warnings.ToList().ForEach(terminal.Warn);
        if (parsed.GetValue(_json))
        {
            var json = DelayOutput.ToJson(fit);
            json["antennas"] = findings.Select(finding => ToJson(finding.Found, finding.Goals));
            (json["calibration"], json["report"], json["simulated"]) = (calibration, page, simulated);
            terminal.WriteJson(json);
            return;
        }

        terminal.Out.WriteLine($"{name}: {fit.Points} points, {Campaign.Origin(simulated)}\n");
        DelayOutput.Print(terminal.Out, fit);
        findings.ForEach(finding => terminal.Out.WriteLine($"\n{finding.Found.Explain()}\nGoals: {finding.Goals}"));
        terminal.Out.WriteLine($"\nCalibration: {calibration}\nReport: {page}");
    }

    private static object ToJson(AntennaFinding finding, string goals) => new
    {
        finding.Antenna,
        DelayRmsPs = finding.RmsPs,
        finding.UncertaintyPs,
        finding.UndeterminedUse,
        Undetermined = finding.Undetermined.Select(found => new
        {
            found.Direction.PolarDeg,
            found.Direction.AzimuthDeg,
            found.State,
            found.Use,
        }),
        Goals = goals,
    };
}
