using Rtls.Files;

namespace Rtls.Rf.Boards;

/// <summary>The gap from a coplanar line to its ground on one side.</summary>
/// <param name="Way">-1 or +1, across the line.</param>
/// <param name="GroundMm">From the line's axis to the ground's edge.</param>
internal readonly record struct CoplanarGap(int Way, double GroundMm);

/// <summary>Finds the ground against which a port drives its line.</summary>
internal static class FeedReturn
{
    /// <summary>Copper is looked for this far inside the port, where a line that ends at the port surely is.</summary>
    public const double InsideMm = 0.02;

    // A ground further from the line than this many widths is not its return.
    private const double WidestGap = 3;

    // Makers ask for copper to stay up to about half of this from the board's edge.
    private const double MostSetBackMm = 1;

    /// <summary>The feed, moved inward to where its line and its ground have both begun, if that is near.</summary>
    public static Feed Seated(Feed feed, Region top, Region bottom)
    {
        bool Fits(Feed at) =>
            top.Contains(at.Offset(InsideMm, 0)) && (bottom.Contains(at.Offset(InsideMm, 0)) || Beside(at, top).Length > 0);

        return Fits(feed) ? feed : top.Loops.Concat(bottom.Loops)
            .SelectMany(loop => loop.Select(feed.DepthMm))
            .Concat(((Region[])[top, bottom]).SelectMany(layer => layer.Crossings(feed.Port.At, feed.Direction(1, 0))))
            .Where(depthMm => depthMm is > 0 and <= MostSetBackMm)
            .Order()
            .Select(feed.MovedInward)
            .FirstOrDefault(Fits, feed);
    }

    /// <summary>None if there is bottom copper under the port, which makes it a microstrip's.</summary>
    /// <param name="name">Names the port if it has no ground at all.</param>
    public static CoplanarGap[] Gaps(Feed feed, Region top, Region bottom, string name) =>
        bottom.Contains(feed.Offset(InsideMm, 0)) ? []
        : top.Contains(feed.Offset(InsideMm, 0)) && Beside(feed, top) is [_, ..] gaps ? gaps
        : throw new InputException(
            $"{name} has no ground: no bottom copper under it, and no top copper beside it.",
            "Extend a ground plane to the port.");

    private static CoplanarGap[] Beside(Feed feed, Region top) =>
    [
        .. from way in (int[])[-1, 1]
           let crossingsMm = top.Crossings(feed.Offset(InsideMm, 0), feed.Direction(0, way))
           where crossingsMm.Length > 1 && crossingsMm[1] - crossingsMm[0] <= WidestGap * feed.Port.WidthMm
           select new CoplanarGap(way, crossingsMm[1]),
    ];
}
