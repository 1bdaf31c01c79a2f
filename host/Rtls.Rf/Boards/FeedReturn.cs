using Rtls.Files;

namespace Rtls.Rf.Boards;

/// <summary>The gap from a coplanar line to its ground on one side.</summary>
/// <param name="Way">-1 or +1, across the line.</param>
/// <param name="GroundMm">From the line's axis to the ground's edge.</param>
internal readonly record struct CoplanarGap(int Way, double GroundMm);

/// <summary>Finds the ground against which a port drives its line.</summary>
internal static class FeedReturn
{
    // Copper is looked for just inside the port, where a line that ends at the port surely is.
    private const double InsideMm = 0.02;

    // A ground further from the line than this many widths is not its return.
    private const double WidestGap = 3;

    /// <summary>None if there is bottom copper under the port, which makes it a microstrip's.</summary>
    /// <param name="name">Names the port if it has no ground at all.</param>
    public static CoplanarGap[] Gaps(Feed feed, Region top, Region bottom, string name)
    {
        var inside = feed.Offset(InsideMm, 0);
        if (bottom.Contains(inside))
        {
            return [];
        }

        CoplanarGap[] gaps =
        [
            .. from way in (int[])[-1, 1]
               let crossingsMm = top.Crossings(inside, feed.Axis == 0 ? new PointMm(0, way) : new PointMm(way, 0))
               where crossingsMm.Length > 1 && crossingsMm[1] - crossingsMm[0] <= WidestGap * feed.Port.WidthMm
               select new CoplanarGap(way, crossingsMm[1]),
        ];
        return gaps.Length > 0 ? gaps : throw new InputException(
            $"{name} has no ground: no bottom copper under it, and no top copper beside it.",
            "Extend a ground plane to the port.");
    }
}
