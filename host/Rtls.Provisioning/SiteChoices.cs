using Rtls.Files;
using Rtls.Sites;

namespace Rtls.Provisioning;

/// <summary>What a command needs of a site, or else an error.</summary>
internal static class SiteChoices
{
    /// <summary>The nodes with these names, in the order given.</summary>
    public static IReadOnlyList<SiteNode> Named(this Site site, IEnumerable<string> names) =>
    [
        .. names.Distinct().Select(name => site.Nodes.FirstOrDefault(node => node.Name == name) ?? throw new InputException(
            $"The site has no anchor or tag '{Spelling.Excerpt(name)}'.",
            Spelling.Suggest(name, site.Nodes.Select(n => n.Name)))),
    ];

    public static SiteBroker RequireBroker(this Site site) =>
        site.Broker ?? throw new InputException("The site names no broker.", "Add a [broker] table with its 'host'.");
}
