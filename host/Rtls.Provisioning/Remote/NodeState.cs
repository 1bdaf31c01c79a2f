using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Provisioning.Remote;

internal enum Presence
{
    /// <summary>The broker has no status of it.</summary>
    Unseen,
    Online,
    Offline,

    /// <summary>Its status is in a form that this version does not know.</summary>
    Unreadable,
}

/// <summary>What the broker knows of one board.</summary>
/// <param name="Node">Null for a board that the site file does not list.</param>
/// <param name="Status">Given while it is online.</param>
internal sealed record NodeState(string Id, SiteNode? Node, Presence Presence = Presence.Unseen, Status? Status = null)
{
    public NodeState After(byte[] payload)
    {
        // An empty message is how a retained one is deleted.
        if (payload.Length == 0)
        {
            return new NodeState(Id, Node);
        }

        try
        {
            var status = Status.Parse(payload);
            return status.Online ? new(Id, Node, Presence.Online, status) : new(Id, Node, Presence.Offline);
        }
        catch (SettingException)
        {
            return new NodeState(Id, Node, Presence.Unreadable);
        }
    }

    /// <summary>Where the running board departs from the site file.</summary>
    public IEnumerable<string> Differences(Site site)
    {
        if (Node is null || Status is null)
        {
            return [];
        }

        var wanted = site.Behaviour(Node, Status.Chip);
        (string Key, object Is, object Should)[] settings =
        [
            ("role", Names.Of(Status.Role), Names.Of(wanted.Role)),
            ("channel", Status.Channel, wanted.Channel),
            ("antenna delay", Status.AntennaDelayTicks, wanted.AntennaDelayTicks),
        ];
        return settings.Where(s => !s.Is.Equals(s.Should)).Select(s => $"{s.Key} is {s.Is}, not {s.Should} as in the site file");
    }

    /// <summary>All that needs the user's attention.</summary>
    public IEnumerable<string> Problems(Site site) => (Node, Status) switch
    {
        (null, _) => ["not in the site file"],
        (_, { RadioFault: not "" }) => Differences(site).Prepend($"radio: {Status.RadioFault.ReplaceLineEndings(" ")}"),
        (_, { Role: Role.Standby, SendingSyncs: true }) => Differences(site).Prepend("hears no master, and has taken over"),
        _ => Differences(site),
    };
}
