namespace Rtls.Campaigns.Sites;

/// <summary>An IEEE 802.15.4 UWB channel, 499.2 MHz wide.</summary>
internal sealed record UwbChannel(int Number, double CentreHz)
{
    /// <summary>Those that the DW1000 or the DW3000 can use.</summary>
    public static IReadOnlyList<UwbChannel> All { get; } =
        [new(1, 3494.4e6), new(2, 3993.6e6), new(3, 4492.8e6), new(5, 6489.6e6), new(9, 7987.2e6)];
}
