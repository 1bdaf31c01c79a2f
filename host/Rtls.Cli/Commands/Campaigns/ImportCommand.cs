using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Campaigns.Storing;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls campaign import</c>.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A CSV file or Excel workbook with a row for each fix. book.xlsx#Sheet chooses a sheet.",
        };
        var name = new Option<string>("--name") { Description = "The campaign's name. [default: the file's]" };
        var columns = new Option<string[]>("--column")
        {
            Description = "Read their column as point, tag, x_m, y_m, true_x_m, true_y_m or error_m (or _cm, _mm). Repeat it.",
            HelpName = "ours=theirs",
        };
        var site = new Option<string>("--site") { Description = "Take the points' true positions from it.", HelpName = "toml" };
        var (store, json) = (new StoreOption(), CommonOptions.Json());
        var command = new CommandWithExample("import", "Store a campaign that another system measured.",
            "rtls campaign import log.xlsx --name vendor --site site.toml --column point=Spot --column x_cm=X --column y_cm=Y")
        {
            file, name, columns, site, store, json,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(file);
            string path = store.Folder(parsed).TablePath(parsed.GetValue(name) ?? CampaignFolder.NameOf(source));
            var survey = parsed.GetValue(site) is { } sitePath ? SiteFile.Read(sitePath) : null;
            var campaign = CampaignCsv.Import(source, new CampaignColumns(parsed.GetValue(columns) ?? []), survey);
            CampaignCsv.Write(StoreOption.Unused(path), campaign);
            MetricsOutput.Report(terminal, parsed.GetValue(json), path, campaign);
        });
        return command;
    }
}
