using Rtls.Campaigns.Plans;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Sites;

namespace Rtls.Web.Walking;

/// <summary>A line in the list of plans.</summary>
/// <param name="Problem">Why it cannot be walked here, if so.</param>
internal sealed record PlanOffer(
    string File, string? Name = null, int Stands = 0, double DurationS = 0, IReadOnlyList<string>? Antennas = null,
    string? Problem = null);

/// <summary>The plans that a browser may choose from. They are read anew each time, so an edit needs no restart.</summary>
internal sealed class PlanShelf
{
    private readonly Site _served;
    private readonly string _folder;
    private readonly IReadOnlyList<string> _given;

    /// <param name="zone">The part of the site that the service hears, if not all.</param>
    /// <param name="given">With none, the plans beside the site file are offered.</param>
    /// <exception cref="InputException">A given plan cannot be walked here.</exception>
    public PlanShelf(Site site, SiteZone? zone, string sitePath, IReadOnlyList<string> given)
    {
        (_served, _given) = (site with { Anchors = zone?.Anchors ?? site.Anchors }, given);
        _folder = Path.GetDirectoryName(Path.GetFullPath(sitePath))!;
        foreach (string file in given)
        {
            Read(file);
        }
    }

    private IEnumerable<string> Files => _given.Count > 0
        ? _given.Distinct()
        : Directory.EnumerateFiles(_folder, "*.toml").Where(MayBePlan).Order(StringComparer.OrdinalIgnoreCase);

    public List<PlanOffer> List() => [.. Files.Select(Offer)];

    /// <param name="file">From a browser, so it opens nothing that is not on the list.</param>
    public CampaignPlan Choose(string? file) => Read(
        Files.FirstOrDefault(offered => offered == file)
            ?? throw new InputException("The service does not offer this plan.", "Choose one from the list."));

    // A file with a slip in it is listed too, or its author would wonder where it went.
    private static bool MayBePlan(string file)
    {
        try
        {
            return TomlFile.Read(file).Find("site") is not null;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private PlanOffer Offer(string file)
    {
        try
        {
            var plan = Read(file);
            return new PlanOffer(file, plan.Name, plan.Setup.Stands.Count(), plan.Setup.DurationS, [.. plan.Setup.Antennas]);
        }
        catch (InputException e)
        {
            return new PlanOffer(file, Problem: e.Message);
        }
    }

    // Receptions come under the served site's names, and are solved with the plan's positions.
    private CampaignPlan Read(string file)
    {
        static HashSet<(string, ulong)> Names(IEnumerable<SiteNode> nodes) => [.. nodes.Select(n => (n.Name, n.Address))];
        var plan = PlanFile.Read(file);
        var site = plan.Site;
        if (site.Id != _served.Id)
        {
            throw new InputException(
                $"This plan is for the site '{site.Id}', not '{_served.Id}'.", "Serve that site, or choose another plan.", file);
        }

        return Names(site.Anchors).SetEquals(Names(_served.Anchors))
            && _served.SurveyedAnchors().ToHashSet().SetEquals(site.SurveyedAnchors())
            && Names(site.Tags.Where(tag => plan.Setup.Tags.Contains(tag.Name))).IsSubsetOf(Names(_served.Tags))
            ? plan
            : throw new InputException(
                "This plan's anchors or tags are not those that the service hears.",
                "Start 'rtls serve' again with the plan's site file, and without --zone.", file);
    }
}
