using Clipper2Lib;
using Rtls.Files;
using static System.FormattableString;

namespace Rtls.Rf.Boards;

/// <summary>Why a board cannot be used. A file's reader turns the part and index into a line.</summary>
/// <param name="Part">The part's key in board.json.</param>
/// <param name="Index">The item at fault, from 0, if the part is a list and one item is.</param>
internal sealed record BoardFault(string Part, int? Index, string Cause, string Remedy);

/// <summary>Refuses boards that could not be made or fed.</summary>
internal static class BoardCheck
{
    private const int MaxPorts = 4;
    private const int MaxCorners = 50_000;
    private const double MaxCoordinateMm = 10_000;
    private const double SmallestSizeMm = 0.01;

    /// <summary>Allows for coordinates that were typed with few decimals.</summary>
    private const double SlackMm = 0.05;

    /// <summary>Clipper works in whole numbers: here, nanometres.</summary>
    private const int Decimals = 6;

    public static void Validate(Board board)
    {
        if (FindFault(board) is { } fault)
        {
            throw new InputException(fault.Cause, fault.Remedy);
        }
    }

    /// <summary>The first fault, or null. Each check relies on those before it.</summary>
    public static BoardFault? FindFault(Board board) =>
        Whole("substrate", "The substrate", CheckSubstrate(board.Substrate))
        ?? Whole("outline", "The outline", CheckPolygon(board.Outline) ?? CheckSize(board))
        ?? Each("top", "Top polygon", board.Top.Polygons, CheckPolygon)
        ?? Each("top_holes", "Top hole", board.Top.Holes, CheckPolygon)
        ?? Each("bottom", "Bottom polygon", board.Bottom.Polygons, CheckPolygon)
        ?? Each("bottom_holes", "Bottom hole", board.Bottom.Holes, CheckPolygon)
        ?? Whole("ports", "The board", CheckPortCount(board.Ports.Count))
        ?? Each("ports", "Port", board.Ports, port => CheckPort(board, port))
        ?? Each("vias", "Via", board.Vias, via => CheckVia(board, via));

    private static BoardFault? Whole(string part, string name, Problem? problem, int? index = null) =>
        problem is null ? null : new BoardFault(part, index, $"{name} {Invariant(problem.Predicate)}.", problem.Remedy);

    private static BoardFault? Each<T>(string part, string name, IReadOnlyList<T> items, Func<T, Problem?> check) =>
        items.Select((item, i) => Whole(part, $"{name} {i + 1}", check(item), i)).FirstOrDefault(fault => fault is not null);

    private static Problem? CheckSubstrate(Substrate substrate) => substrate switch
    {
        { EpsR: not (>= 1 and <= 200) } => new($"has eps_r {substrate.EpsR}", "Give the relative permittivity, from 1 to 200."),
        { TanDelta: not (>= 0 and < 1) } => new($"has tan_delta {substrate.TanDelta}", "Give a ratio from 0 to 1, like 0.02."),
        { ThicknessMm: not (>= SmallestSizeMm and <= 25) } =>
            new($"has thickness {substrate.ThicknessMm}", "Give it in millimetres, from 0.01 to 25."),
        _ => null,
    };

    private static Problem? CheckSize(Board board) =>
        board.AreaMm2 < 1 ? new($"encloses only {board.AreaMm2:G3} mm^2", "Give its coordinates in millimetres.") : null;

    private static Problem? CheckPolygon(PointMm[] corners)
    {
        if (corners.Length is < 3 or > MaxCorners)
        {
            return new($"has {corners.Length} corners", $"Give it from 3 to {MaxCorners}.");
        }

        if (!corners.All(p => Math.Abs(p.X) <= MaxCoordinateMm && Math.Abs(p.Y) <= MaxCoordinateMm))
        {
            return new($"has a corner beyond {MaxCoordinateMm} mm", "Give its coordinates in millimetres.");
        }

        if (FindLoop(corners) is { } loop)
        {
            return new($"crosses itself, in a loop near {Show(loop)}", "List its corners in order round its edge.");
        }

        return Math.Abs(Polygon.SignedAreaMm2(corners)) < 1e-9 ? new($"has no area", "Remove it, or correct its corners.") : null;
    }

    /// <summary>
    /// A crossing leaves a region that is wound backwards or twice. Looking for that, and not for sides that meet, lets
    /// through the polygons that only touch themselves, which is how layout tools draw a ring.
    /// </summary>
    private static PointMm? FindLoop(PointMm[] corners)
    {
        PathsD paths = [new PathD(corners.Select(p => new PointD(p.X, p.Y)))];
        var backwards = Polygon.SignedAreaMm2(corners) >= 0 ? FillRule.Negative : FillRule.Positive;
        var twice = Clipper.Difference(Fill(FillRule.NonZero), Fill(FillRule.EvenOdd), FillRule.NonZero, Decimals);
        var loop = Fill(backwards).Concat(twice).FirstOrDefault(path => Clipper.Area(path) > SmallestSizeMm * SmallestSizeMm);
        return loop is null ? null : new PointMm(loop.Average(p => p.x), loop.Average(p => p.y));

        PathsD Fill(FillRule rule) => Clipper.Union(paths, [], rule, Decimals);
    }

    private static Problem? CheckPortCount(int count) =>
        count is < 1 or > MaxPorts ? new($"has {count} ports", $"Give it from 1 to {MaxPorts}.") : null;

    private static Problem? CheckPort(Board board, Port port)
    {
        const string Remedy = "Put it where the middle of the feed line meets the board's edge.";
        if (!(port.WidthMm >= SmallestSizeMm))
        {
            return new($"has width {port.WidthMm}", "Give the feed line's width in millimetres.");
        }

        if (!Covers(board.Outline, port.At))
        {
            return new($"at {Show(port.At)} is off the board", Remedy);
        }

        if (!TouchesTopCopper(board, port.At))
        {
            return new($"at {Show(port.At)} is not on the top copper", Remedy);
        }

        double insetMm = Polygon.DistanceToEdgeMm(board.Outline, port.At);
        return insetMm > Math.Max(3, 2 * port.WidthMm)
            ? new($"at {Show(port.At)} is {insetMm:0.##} mm from the board's edge", Remedy)
            : null;
    }

    private static Problem? CheckVia(Board board, Via via) =>
        !(via.RadiusMm >= SmallestSizeMm) ? new($"has radius {via.RadiusMm}", "Give it in millimetres, from 0.01.")
        : !Covers(board.Outline, via.At) ? new($"at {Show(via.At)} is off the board", "Move it inside the outline.")
        : null;

    private static bool Covers(PointMm[] polygon, PointMm point) =>
        Polygon.Contains(polygon, point) || Polygon.DistanceToEdgeMm(polygon, point) <= SlackMm;

    /// <summary>Looks all round the point, because a port lies on the copper's rim, and often on a hole's as well.</summary>
    private static bool TouchesTopCopper(Board board, PointMm point) => Enumerable.Range(0, 16)
        .Select(i => double.SinCosPi((i + 0.5) / 8))
        .Select(way => new PointMm(point.X + (SlackMm * way.CosPi), point.Y + (SlackMm * way.SinPi)))
        .Append(point)
        .Any(near => Polygon.Contains(board.Outline, near)
            && Polygon.DistanceToEdgeMm(board.Outline, near) > 0
            && board.Top.Polygons.Any(polygon => Polygon.Contains(polygon, near))
            && !board.Top.Holes.Any(hole => Polygon.Contains(hole, near)));

    private static string Show(PointMm point) => Invariant($"({point.X:0.###}, {point.Y:0.###})");

    private sealed record Problem(FormattableString Predicate, string Remedy);
}
