using Rtls.Files.Toml;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Designs;

/// <summary>The shapes of a design file. Each has a fixed number of corners, which move smoothly with the parameters.</summary>
internal static class Shapes
{
    private const int EllipseSides = 96;

    private static readonly Dictionary<string, (string[] Keys, Func<TomlTable, Scope, Recipe<PointMm[]>> Read)> Kinds = new()
    {
        ["rectangle"] = (["x", "y"], Rectangle),
        ["polygon"] = (["points"], Corners),
        ["ellipse"] = (["centre", "radius"], Ellipse),
        ["spline_edge"] = (["span", "base", "heights", "towards"], SplineEdge),
        ["polar_spline"] = (["centre", "radii", "first_angle_deg", "direction"], PolarSpline),
    };

    /// <param name="otherKeys">Keys of the table that the caller reads.</param>
    public static Recipe<PointMm[]> Read(TomlTable table, Scope scope, params string[] otherKeys)
    {
        if (table.Find("shape") is null)
        {
            // A misspelt 'shape' is better reported as that than as missing.
            table.AllowOnly(["shape", .. Kinds.Values.SelectMany(kind => kind.Keys).Distinct(), .. otherKeys]);
        }

        var (keys, read) = Kinds[table["shape"].AsChoice([.. Kinds.Keys])];
        return read(table.AllowOnly(["shape", .. keys, .. otherKeys]), scope);
    }

    private static Recipe<PointMm[]> Rectangle(TomlTable table, Scope scope)
    {
        var (x, y) = (table["x"].AsArray(2), table["y"].AsArray(2));
        var (first, opposite) = (scope.Point(x[0], y[0]), scope.Point(x[1], y[1]));
        return slots =>
        {
            var (a, b) = (first(slots), opposite(slots));
            return [a, new(b.X, a.Y), b, new(a.X, b.Y)];
        };
    }

    private static Recipe<PointMm[]> Corners(TomlTable table, Scope scope)
    {
        Recipe<PointMm>[] points = [.. table["points"].AsArray().Select(scope.Point)];
        return slots => [.. points.Select(point => point(slots))];
    }

    private static Recipe<PointMm[]> Ellipse(TomlTable table, Scope scope)
    {
        var centre = scope.Point(table["centre"]);
        var radius = table["radius"];
        var semiAxes = radius.IsArray ? scope.Point(radius) : scope.Point(radius, radius);
        return slots =>
        {
            var (middle, size) = (centre(slots), semiAxes(slots));
            return [.. Enumerable.Range(0, EllipseSides).Select(i => Around(middle, size.X, size.Y, 360.0 * i / EllipseSides))];
        };
    }

    private static Recipe<PointMm[]> SplineEdge(TomlTable table, Scope scope)
    {
        var span = table["span"].AsArray(2);
        var (from, to, baseline) = (scope.Number(span[0]), scope.Number(span[1]), scope.Number(table["base"]));
        var (count, knots) = scope.List(table["heights"], fewest: 2);
        var spline = new KnotSpline(count, closed: false);
        string towards = table.Find("towards")?.AsChoice("+y", "-y", "+x", "-x") ?? "+y";
        int sign = towards[0] == '+' ? 1 : -1;
        return slots =>
        {
            double fromMm = from(slots), toMm = to(slots), baseMm = baseline(slots);
            double[] heights = spline.SamplePositive(knots(slots));
            return [.. heights.Select((height, i) => At((double)i / (heights.Length - 1), height)), At(1, 0), At(0, 0)];

            PointMm At(double share, double heightMm)
            {
                double along = double.Lerp(fromMm, toMm, share), across = baseMm + (sign * heightMm);
                return towards[1] == 'y' ? new PointMm(along, across) : new PointMm(across, along);
            }
        };
    }

    private static Recipe<PointMm[]> PolarSpline(TomlTable table, Scope scope)
    {
        var centre = scope.Point(table["centre"]);
        var (count, knots) = scope.List(table["radii"], fewest: 3);
        var spline = new KnotSpline(count, closed: true);
        var firstAngle = table.Find("first_angle_deg") is { } angle ? scope.Number(angle) : _ => 0;
        double turnDeg = table.Find("direction")?.AsChoice("anticlockwise", "clockwise") == "clockwise" ? -360 : 360;
        return slots =>
        {
            var (middle, firstDeg, radii) = (centre(slots), firstAngle(slots), spline.SamplePositive(knots(slots)));
            return [.. radii.Select((radius, i) => Around(middle, radius, radius, firstDeg + (turnDeg * i / radii.Length)))];
        };
    }

    private static PointMm Around(PointMm centre, double radiusXMm, double radiusYMm, double angleDeg)
    {
        var (sin, cos) = double.SinCosPi(angleDeg / 180);
        return new PointMm(centre.X + (radiusXMm * cos), centre.Y + (radiusYMm * sin));
    }
}
