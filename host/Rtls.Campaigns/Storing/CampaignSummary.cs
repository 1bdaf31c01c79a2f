using Rtls.Files;
using Rtls.Sites;

namespace Rtls.Campaigns.Storing;

/// <summary>A line in the list of a folder's campaigns. What a table does not tell is null.</summary>
/// <param name="Problem">Why it cannot be read, if so. One bad file must not hide the others.</param>
internal sealed record CampaignSummary(
    string Name, string File, string? Site = null, IReadOnlyList<string>? Antennas = null, int? StandsDone = null,
    int? StandsPlanned = null, DateTime? SavedUtc = null, int Points = 0, double? AccuracyM = null, bool Simulated = false,
    string? Problem = null)
{
    public static CampaignSummary Of(string file)
    {
        var summary = new CampaignSummary(CampaignFolder.NameOf(file), file);
        try
        {
            if (!Sqlite.IsDatabase(file))
            {
                return summary.With(CampaignCsv.Read(file));
            }

            using var store = CampaignStore.Open(file);
            var (setup, takes) = (store.Setup, store.Takes());
            return summary.With(Campaign.Of(setup, takes)) with
            {
                Site = setup.SiteId,
                Antennas = [.. setup.Antennas],
                StandsDone = takes.Count,
                StandsPlanned = setup.Stands.Count(),
                SavedUtc = store.LastSavedUtc(),
            };
        }
        catch (InputException e)
        {
            return summary with { Problem = e.Message };
        }
    }

    private CampaignSummary With(Campaign campaign) => CampaignMetrics.Of(campaign) is { Points.Count: > 0 } metrics
        ? this with { Points = metrics.Points.Count, AccuracyM = metrics.AccuracyM, Simulated = metrics.Simulated }
        : this;
}
