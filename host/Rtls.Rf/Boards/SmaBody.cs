namespace Rtls.Rf.Boards;

/// <summary>
/// An edge-mounted SMA jack as a metal block against the board's edge, centred on the top copper. Above the bottom
/// copper a notch keeps the block clear of the line, as the jack's bore does.
/// </summary>
internal static class SmaBody
{
    // One square section stands for the 6.35 mm square flange and the round barrel, of 5.2 to 6.35 mm.
    private const double SideMm = 5.5;
    private const double LengthMm = 9.5;
    private const double NotchDepthMm = 1;
    private const double ClearanceMm = 0.9;
    private const double CheekMm = 0.95;

    public static double LowMm(Substrate substrate) => Math.Min(substrate.ThicknessMm - (SideMm / 2), -CheekMm);

    public static double HighMm(Substrate substrate) => substrate.ThicknessMm + (SideMm / 2);

    /// <summary>The block's footprint from <see cref="LowMm"/> up to the bottom copper.</summary>
    public static PointMm[] Lower(Feed feed)
    {
        double half = NotchHalfWidthMm(feed) + CheekMm;
        return [feed.Offset(0, -half), feed.Offset(0, half), feed.Offset(-LengthMm, half), feed.Offset(-LengthMm, -half)];
    }

    /// <summary>The block's footprint from the bottom copper up to <see cref="HighMm"/>.</summary>
    public static PointMm[] Upper(Feed feed)
    {
        double notch = NotchHalfWidthMm(feed);
        var block = Lower(feed);
        return
        [
            block[0], feed.Offset(0, -notch), feed.Offset(-NotchDepthMm, -notch),
            feed.Offset(-NotchDepthMm, notch), feed.Offset(0, notch), .. block[1..],
        ];
    }

    private static double NotchHalfWidthMm(Feed feed) => Math.Max((SideMm / 2) - CheekMm, (feed.Port.WidthMm / 2) + ClearanceMm);
}
