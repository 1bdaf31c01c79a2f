using Rtls.Files.Toml;
using Rtls.Positioning;

namespace Rtls.Sites;

/// <summary>How an antenna's board is turned. At zero it stands upright, its top copper facing the site's +x.</summary>
/// <param name="HeadingDeg">Where the top copper faces, from +x towards +y.</param>
/// <param name="TiltDeg">How far that face is then tipped towards the floor.</param>
/// <param name="RollDeg">How far it is then turned in its own plane, anticlockwise as seen from that face's side.</param>
internal readonly record struct Orientation(double HeadingDeg, double TiltDeg = 0, double RollDeg = 0)
{
    public static IReadOnlyList<string> Keys { get; } = ["heading_deg", "tilt_deg", "roll_deg"];

    public static Orientation Read(TomlTable table)
    {
        double[] anglesDeg = [.. Keys.Select(key => table.Find(key)?.AsNumber(-360, 360) ?? 0)];
        return new Orientation(anglesDeg[0], anglesDeg[1], anglesDeg[2]);
    }

    /// <summary>A direction at the site in the board's frame: x across, y along the board, z out of the top copper.</summary>
    public Vec3 ToBoard(Vec3 direction)
    {
        var (ahead, across) = Components(direction.X, direction.Y, HeadingDeg);
        var (along, outward) = Components(direction.Z, ahead, TiltDeg);
        var (x, y) = Components(across, along, RollDeg);
        return new Vec3(x, y, outward);
    }

    /// <summary>A vector's components on two axes after they have turned, the first towards the second.</summary>
    private static (double First, double Second) Components(double first, double second, double turnDeg)
    {
        var (sin, cos) = double.SinCosPi(turnDeg / 180);
        return ((first * cos) + (second * sin), (second * cos) - (first * sin));
    }
}
