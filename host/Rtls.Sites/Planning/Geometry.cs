using Rtls.Positioning;

namespace Rtls.Sites.Planning;

/// <summary>Sums over the directions to a tag, which give the Cramer-Rao bound with an unknown time of sending.</summary>
internal readonly record struct Geometry(int Anchors, Vec3 Directions, Mat3 Products)
{
    /// <summary>Beyond this many times a path's error there is in effect no fix.</summary>
    private const double WorstDilution = 1000;

    public Geometry With(Vec3 direction) => new(Anchors + 1, Directions + direction, Products + Mat3.Outer(direction, direction));

    public Geometry Without(Vec3 direction) =>
        new(Anchors - 1, Directions - direction, Products - Mat3.Outer(direction, direction));

    /// <summary>The least RMS error of a position, over that of a path. Infinite where there is no fix.</summary>
    public double Dilution(Space space)
    {
        if (Anchors <= space.Dimensions)
        {
            return double.PositiveInfinity;
        }

        // The ridge keeps a singular layout from giving rounding errors as its answer.
        var information = Products - Mat3.Outer(1.0 / Anchors * Directions, Directions) + 1e-8 * space.Identity;
        double dilution = Math.Sqrt(space.Invert(information).Trace);
        return dilution is > 0 and < WorstDilution ? dilution : double.PositiveInfinity;
    }
}
