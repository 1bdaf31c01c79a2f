using Rtls.Rf.Boards;

namespace Rtls.Antennas.Exports;

/// <summary>One piece of copper as a pad.</summary>
/// <param name="Loops">Its rim, and then its holes.</param>
internal sealed record CopperPad(bool OnTop, IReadOnlyList<PointMm[]> Loops)
{
    /// <summary>How far a point lies inside the copper. Negative outside.</summary>
    public double DepthMm(PointMm point) => Loops.Min(loop => Polygon.DistanceToEdgeMm(loop, point))
        * (int.IsOddInteger(Loops.Count(loop => Polygon.Contains(loop, point))) ? 1 : -1);
}

/// <summary>Numbers a board's copper: each port by its own number, the ground by the next, and loose copper not at all.</summary>
internal sealed class FootprintPads
{
    private const double InsideMm = FeedReturn.InsideMm;
    private const double LeastAnchorDepthMm = 0.05;
    private const int ScanLines = 15;

    private readonly List<(int Number, CopperPad Pad, PointMm Near)> _terminals = [];
    private readonly Dictionary<CopperPad, HashSet<CopperPad>> _nets;

    public FootprintPads(Artwork art)
    {
        All =
        [
            .. Contours.Islands(art.Top).Select(loops => new CopperPad(true, loops)),
            .. Contours.Islands(art.Bottom).Select(loops => new CopperPad(false, loops)),
        ];
        _nets = All.ToDictionary(pad => pad, pad => new HashSet<CopperPad> { pad });
        foreach (var via in art.Board.Vias)
        {
            var net = At(via).SelectMany(pad => _nets[pad]).ToHashSet();
            net.ToList().ForEach(pad => _nets[pad] = net);
        }

        var (_, top, bottom) = art.Board.Merged();
        for (int port = 0; port < art.Board.Ports.Count; port++)
        {
            var feed = FeedReturn.Seated(Feed.Of(art.Board, port), top, bottom);
            AddTerminals(feed, FeedReturn.Gaps(feed, top, bottom, $"Port {port + 1}"), port + 1, art.Board.Ports.Count + 1);
        }
    }

    public IReadOnlyList<CopperPad> All { get; }

    /// <summary>The numbers that are lost because copper joins them to a lower one.</summary>
    public IEnumerable<(int Lost, int Kept)> Joined =>
        _terminals.Select(t => (Lost: t.Number, Kept: Number(t.Pad)!.Value)).Where(pair => pair.Lost != pair.Kept).Distinct();

    public int? Number(CopperPad pad) => _terminals.Where(t => _nets[pad].Contains(t.Pad)).Min(t => (int?)t.Number);

    public int? Number(Via via) => At(via).Select(Number).FirstOrDefault();

    /// <summary>Where a track snaps to the pad: by its port if it has one, and otherwise deep in its copper.</summary>
    public PointMm Anchor(CopperPad pad) => _terminals.Where(t => t.Pad == pad && pad.DepthMm(t.Near) >= LeastAnchorDepthMm)
        .Select(t => (PointMm?)t.Near).FirstOrDefault() ?? Middles(pad).MaxBy(pad.DepthMm);

    // The middle of each stretch of copper along some level lines.
    private static IEnumerable<PointMm> Middles(CopperPad pad)
    {
        var (low, high) = Polygon.Bounds(pad.Loops[0]);
        var heights = Enumerable.Range(0, ScanLines).Select(n => double.Lerp(low.Y, high.Y, (n + 0.5) / ScanLines));
        return heights.SelectMany(y => pad.Loops.SelectMany(Polygon.Sides)
            .Where(side => (side.From.Y > y) != (side.To.Y > y))
            .Select(side => double.Lerp(side.From.X, side.To.X, (y - side.From.Y) / (side.To.Y - side.From.Y)))
            .Order().Chunk(2).Select(ends => new PointMm(ends.Average(), y)));
    }

    private IEnumerable<CopperPad> At(Via via) => All.Where(pad => pad.DepthMm(via.At) > -via.RadiusMm);

    private void AddTerminals(Feed feed, CoplanarGap[] gaps, int number, int ground)
    {
        double halfMm = feed.Port.WidthMm / 2;
        void Add(int terminal, bool onTop, double sidewaysMm, double anchorSidewaysMm)
        {
            if (All.Where(pad => pad.OnTop == onTop).MaxBy(pad => pad.DepthMm(feed.Offset(InsideMm, sidewaysMm))) is { } found)
            {
                _terminals.Add((terminal, found, feed.Offset(halfMm, anchorSidewaysMm)));
            }
        }

        Add(number, onTop: true, 0, 0);
        if (gaps.Length == 0)
        {
            Add(ground, onTop: false, 0, 0);
        }

        foreach (var gap in gaps)
        {
            Add(ground, onTop: true, gap.Way * (gap.GroundMm + InsideMm), gap.Way * (gap.GroundMm + halfMm));
        }
    }
}
