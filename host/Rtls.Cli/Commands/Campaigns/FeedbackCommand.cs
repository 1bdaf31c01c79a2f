using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Storing;
using Rtls.Reports;
using Rtls.Workflows;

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
        using var store = _store.OpenWithReceptions(parsed, _campaign);
        using var results = _overwrite.Begin(terminal, parsed, _store.PathOf(parsed, _campaign));
        results.AddFolder(folder, Report.FileName);
        var (fit, antennas, calibration, page, simulated) =
            StatusLine.While(terminal, "fitting the delays", () => CampaignFeedback.Write(store, name, folder, cancellation));

        fit.Warnings.ToList().ForEach(terminal.Warn);
        if (parsed.GetValue(_json))
        {
            var json = DelayOutput.ToJson(fit);
            json["antennas"] = antennas.Select(antenna => ToJson(antenna.Found, antenna.GoalsPath));
            (json["calibration"], json["report"], json["simulated"]) = (calibration, page, simulated);
            terminal.WriteJson(json);
            return;
        }

        terminal.Out.WriteLine($"{name}: {fit.Points} points, {Campaign.Origin(simulated)}\n");
        DelayOutput.Print(terminal.Out, fit);
        foreach (var (found, goals) in antennas)
        {
            terminal.Out.WriteLine($"\n{found.Explain()}\nGoals: {goals}");
        }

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
