using System.CommandLine;
using Rtls.Campaigns.Storing;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls campaign solve</c>.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var campaign = StoreOption.Campaign();
        var name = new Option<string>("--name") { Description = "The new campaign's name.", Required = true };
        var calibration = new Option<string>("--calibration") { Description = "Delays to take off.", HelpName = "toml" };
        var site = new Option<string>("--site") { Description = "Corrected positions of anchors and points.", HelpName = "toml" };
        var (store, json) = (new StoreOption(), CommonOptions.Json());
        var command = new CommandWithExample("solve", "Solve a campaign's raw receptions again, into a new campaign.",
            "rtls campaign solve stock --calibration out/feedback/calibration.toml --name stock-calibrated")
        {
            campaign, name, calibration, site, store, json,
        };
        command.SetWork(Run);
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            string path = StoreOption.Unused(store.Folder(parsed).StorePath(parsed.GetRequiredValue(name)));
            using var old = store.OpenWithReceptions(parsed, campaign);
            var survey = parsed.GetValue(site) is { } sitePath ? SiteFile.Read(sitePath) : null;
            using var status = new StatusLine(terminal, "solving every stand again");
            SolvingAgain.Copy(old, path, parsed.GetValue(calibration), survey, cancellation);
            MetricsOutput.Report(terminal, parsed.GetValue(json), path, CampaignFolder.Read(path));
        }
    }
}
