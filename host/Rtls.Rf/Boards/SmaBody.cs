namespace Rtls.Rf.Boards;

/// <summary>
/// An edge-mounted SMA jack as a metal block against the board's edge, centred on the top copper. Above the bottom
/// copper a notch keeps the block clear of the line, as the jack's bore does. Where a port lies inside the edge, the
/// block reaches in as far, as the jack's legs do.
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
        double half = NotchHalfWidthMm(feed) + CheekMm, back = -feed.InsetMm - LengthMm;
        return [feed.Offset(0, -half), feed.Offset(0, half), feed.Offset(back, half), feed.Offset(back, -half)];
    }

    /// <summary>The block's footprint from the bottom copper up to <see cref="HighMm"/>.</summary>
    public static PointMm[] Upper(Feed feed)
    {
        var block = Lower(feed);
        return [block[0], .. Notch(feed), .. block[1..]];
    }

    /// <summary>What the upper part lacks. It passes the board's edge, to clear a line that runs on behind its port.</summary>
    public static PointMm[] Notch(Feed feed)
    {
        double half = NotchHalfWidthMm(feed), back = -feed.InsetMm - NotchDepthMm;
        return [feed.Offset(0, -half), feed.Offset(back, -half), feed.Offset(back, half), feed.Offset(0, half)];
    }

    public static double NotchHalfWidthMm(Feed feed) => Math.Max((SideMm / 2) - CheekMm, (feed.Port.WidthMm / 2) + ClearanceMm);
}
