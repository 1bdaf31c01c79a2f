using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>How tables and messages spell out a fix.</summary>
internal static class FixParts
{
    /// <summary>In the order of <see cref="Entries"/>.</summary>
    public static readonly string[] CovarianceNames = ["xx", "xy", "yy", "xz", "yz", "zz"];

    public static double[] Entries(this Covariance c) => [c.Xx, c.Xy, c.Yy, c.Xz, c.Yz, c.Zz];

    public static string[] Names(this Doubts doubts) =>
        doubts == Doubts.None ? [] : doubts.ToString().ToLowerInvariant().Split(", ");
}
