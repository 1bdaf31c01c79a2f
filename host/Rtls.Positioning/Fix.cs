namespace Rtls.Positioning;

/// <summary>Where a tag was.</summary>
/// <param name="TimeS">On the host's scale, or without host times in seconds since the first sync.</param>
/// <param name="Covariance">In square metres. The z row and column are zero at a known height.</param>
/// <param name="Anchors">Those whose measurements agree with the position.</param>
internal readonly record struct Fix(
    double TimeS, string Tag, Vec3 Position, Mat3 Covariance, IReadOnlyList<string> Anchors, Doubts Doubts);

/// <summary>Reasons not to rely on a fix.</summary>
[Flags]
internal enum Doubts
{
    None = 0,

    /// <summary>Another position fits about as well, such as the mirror image in the anchors' plane.</summary>
    Ambiguous = 1,

    /// <summary>The geometry leaves a standard error above half a metre.</summary>
    Imprecise = 2,

    /// <summary>The measurements contradict each other or the track.</summary>
    Inconsistent = 4,
}
