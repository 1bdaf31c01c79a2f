using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Sites;

/// <summary>The part of a site that one engine serves. Zones may share anchors.</summary>
/// <param name="Login">Its engine's own, at an outside broker.</param>
internal sealed record SiteZone(string Name, IReadOnlyList<SiteAnchor> Anchors, SiteLogin? Login)
{
    public static SiteZone Read(TomlTable table, string name, IReadOnlyList<SiteAnchor> all, string folder)
    {
        var list = table["anchors"];
        List<SiteAnchor> anchors = [];
        foreach (var item in list.AsArray())
        {
            string wanted = item.AsName();
            var anchor = all.FirstOrDefault(known => known.Name == wanted) ?? throw item.Error(
                $"The site has no anchor '{Spelling.Excerpt(wanted)}'.", Spelling.Suggest(wanted, all.Select(a => a.Name)));
            anchors.Add(anchors.Contains(anchor) ? throw item.Error($"'{wanted}' is listed twice.", "Remove one.") : anchor);
        }

        if (anchors.Count < Site.FewestAnchors)
        {
            throw list.Error($"A fix needs {Site.FewestAnchors} anchors, and this zone has {anchors.Count}.", "List more.");
        }

        return anchors.Exists(anchor => anchor.IsMaster)
            ? new SiteZone(name, anchors, SiteLogin.Read(table, folder))
            : throw list.Error("No anchor of this zone sends syncs.", "List the master that its anchors hear.");
    }
}
