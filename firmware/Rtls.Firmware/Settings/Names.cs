namespace Rtls.Firmware.Settings;

internal enum Role
{
    Anchor,
    Master,
    Standby,
    Tag,
}

/// <summary>The enums' words in files and messages, in their order. The interpreter does not know an enum's names.</summary>
internal static class Names
{
    public static readonly string[] Roles = new[] { "anchor", "master", "standby", "tag" };
    public static readonly string[] Booleans = new[] { "false", "true" };

    public static string Of(Role role) => Roles[(int)role];

    public static string Of(bool value) => Booleans[value ? 1 : 0];
}
