namespace Rtls.Firmware.Wire;

/// <summary>
/// MQTT topics. All that an anchor says or hears lies under its own address, so one broker rule can confine it.
/// The address stands there, never the name: a name is free text.
/// </summary>
internal static class Topics
{
    /// <summary>An address as it appears in topics, and as the anchor's MQTT client id.</summary>
    public static string Id(ulong address) => $"{address:X16}";

    public static string Reports(string siteId, string anchorId) => Root(siteId, anchorId) + "reports";

    /// <summary>Every board's, a tag's too: a change of role must not leave a retained status behind.</summary>
    public static string Status(string siteId, string boardId) => Root(siteId, boardId) + "status";

    public static string Command(string siteId, string boardId) => Root(siteId, boardId) + "command";

    private static string Root(string siteId, string boardId) => "rtls/" + siteId + "/anchors/" + boardId + "/";
}
