using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Campaigns.Storing;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>--store</c>, and the campaigns that arguments name in it.</summary>
internal sealed class StoreOption : Option<string>
{
    public StoreOption()
        : base("--store") =>
        (Description, HelpName, DefaultValueFactory) = ("Where campaigns are kept.", "folder", _ => CampaignFolder.Usual);

    public static Argument<string> Campaign(string name = "CAMPAIGN", string what = "A stored campaign's name, or a file.") =>
        new(name) { Description = what };

    public static Option<bool> PerStand() => new("--per-stand")
    {
        Description = "Take the median of each tag's visit to a point as one sample, in place of every fix.",
    };

    public CampaignFolder Folder(ParseResult parsed) => new(parsed.GetRequiredValue(this));

    public string PathOf(ParseResult parsed, Argument<string> campaign) =>
        Folder(parsed).Resolve(parsed.GetRequiredValue(campaign));

    public Campaign Read(ParseResult parsed, Argument<string> campaign, Option<bool> perStand) =>
        CampaignFolder.Read(PathOf(parsed, campaign)) is var read && parsed.GetValue(perStand) ? read.PerStand() : read;

    public CampaignStore OpenWithReceptions(ParseResult parsed, Argument<string> campaign) =>
        PathOf(parsed, campaign) is var path && Sqlite.IsDatabase(path) ? CampaignStore.Open(path) : throw new InputException(
            File.Exists(TableFile.Split(path).File) ? "This file has no raw receptions." : "There is no such file.",
            "Name a campaign that 'rtls campaign run' stored.", path);

    /// <summary>Measurements cost hours, so no command replaces a campaign.</summary>
    public static string Unused(string path) =>
        File.Exists(path) ? throw new InputException("This campaign exists already.", "Give --name another name.", path) : path;
}
