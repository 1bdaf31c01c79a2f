using Rtls.Firmware.Settings;
using Rtls.Sites;

namespace Rtls.Server;

/// <summary>What the site file asks of a node, in the firmware's terms.</summary>
internal static class NodeRole
{
    public static Role Role(this SiteNode node) => node switch
    {
        SiteAnchor { IsMaster: true } => Firmware.Settings.Role.Master,
        SiteAnchor { IsStandby: true } => Firmware.Settings.Role.Standby,
        SiteAnchor => Firmware.Settings.Role.Anchor,
        _ => Firmware.Settings.Role.Tag,
    };

    public static bool UsesWifi(this SiteNode node) => node is not SiteTag { UsesWifi: false };

    /// <summary>The settings that can also be changed from afar, for a board with this chip.</summary>
    public static Config Behaviour(this Site site, SiteNode node, Chip chip)
    {
        var config = new Config
        {
            Role = node.Role(),
            Chip = chip,
            Channel = site.Channel.Number,
            AntennaDelayTicks = node.AntennaDelayTicks ?? chip.TypicalAntennaDelayTicks,
        };
        config.BlinkPeriodMs = (node as SiteTag)?.BlinkPeriodMs ?? config.BlinkPeriodMs;
        config.SyncPeriodMs = site.SyncPeriodMs ?? config.SyncPeriodMs;
        return config;
    }
}
