using Rtls.Files;
using Rtls.Rf.Boards;
using static System.FormattableString;

namespace Rtls.Fdtd.Meshing;

/// <summary>Refuses ports that their own metal or a connector's would short, and warns of those that fit badly.</summary>
internal static class PortCheck
{
    // Allows for coordinates that were typed with few decimals.
    private const double SlackMm = 0.05;

    // A line with less than this share of its port's width makes a step that shows in the results.
    private const double LeastWidthShare = 0.75;

    private const string WidthRemedy = "Give the port the width of its line, and put it on the line's middle.";

    /// <returns>The warnings.</returns>
    public static List<string> Inspect(Structure structure)
    {
        List<string> warnings = [];
        foreach (var (port, feed) in structure.Feeds.Index())
        {
            string name = structure.PortName(port);
            CheckWidth(structure, feed, name);
            if (structure.HasConnector)
            {
                CheckConnector(structure, port, name);
            }

            double etchMm = Math.Max(structure.EtchMm, 0), setBackMm = -feed.DepthMm(structure.Ports[port].At);
            if (setBackMm > SlackMm + etchMm)
            {
                warnings.Add(Invariant($"{name} is driven {setBackMm:0.##} mm further in, where its line and ground have begun. ")
                    + "Phases count from there.");
            }

            // A curved outline narrows any line at its very end, so it is measured a little further in as well.
            double lineMm = ((double[])[FeedReturn.InsideMm, feed.Port.WidthMm / 2])
                .Max(depthMm => Sideways(structure, feed, depthMm).Sum(crossingsMm => crossingsMm[0]));
            if (lineMm > 0 && lineMm + (2 * etchMm) < LeastWidthShare * feed.Port.WidthMm)
            {
                warnings.Add(Invariant($"{name} is {feed.Port.WidthMm:0.##} mm wide and its line {lineMm:0.##} mm, ")
                    + $"so it adds metal. {WidthRemedy}");
            }
        }

        return warnings;
    }

    private static void CheckWidth(Structure structure, Feed feed, string name)
    {
        double halfMm = feed.Port.WidthMm / 2;
        var (lowMm, highMm) = structure.BoardSpan(1 - feed.Axis);
        if (feed.AcrossMm - halfMm < lowMm - SlackMm || feed.AcrossMm + halfMm > highMm + SlackMm)
        {
            throw new InputException($"{name} is so wide that it sticks out of the board.", WidthRemedy);
        }

        if (Sideways(structure, feed, FeedReturn.InsideMm).Any(crossingsMm => crossingsMm.Length > 1 && crossingsMm[1] < halfMm))
        {
            throw new InputException($"{name} is so wide that it reaches the copper beside its line.", WidthRemedy);
        }
    }

    private static void CheckConnector(Structure structure, int port, string name)
    {
        var feed = structure.Feeds[port];
        if (Sideways(structure, feed, FeedReturn.InsideMm).Any(crossingsMm => crossingsMm[0] >= SmaBody.NotchHalfWidthMm(feed)))
        {
            throw new InputException($"{name} is on copper so wide that the SMA's body would short it.", WidthRemedy);
        }

        var notch = Region.Union([SmaBody.Notch(feed)], 0);
        int other = Array.FindIndex(
            structure.Feeds, f => !ReferenceEquals(f, feed) && !Region.Union([SmaBody.Lower(f)], 0).Intersect(notch).IsEmpty);
        if (other >= 0)
        {
            throw new InputException(
                $"{name} is so near port {other + 1} that their SMA bodies run into each other.",
                "Move the ports apart, or leave the connector out.");
        }
    }

    // To each side of the line's axis, the distances at which the top copper ends and begins. None if the axis is bare.
    private static double[][] Sideways(Structure structure, Feed feed, double depthMm) =>
        structure.TopCopper.Contains(feed.Offset(depthMm, 0))
            ? [.. ((int[])[-1, 1])
                .Select(way => structure.TopCopper.Crossings(feed.Offset(depthMm, 0), feed.Direction(0, way)))
                .Where(crossingsMm => crossingsMm.Length > 0)]
            : [];
}
