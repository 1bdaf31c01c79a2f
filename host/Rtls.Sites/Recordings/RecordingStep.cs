namespace Rtls.Sites.Recordings;

/// <summary>The numbers are stored.</summary>
internal enum StepKind
{
    Receptions = 1,

    /// <summary>The reports had paused or ended, so the waiting blinks were solved.</summary>
    Flush = 2,

    /// <summary>A flush, and then a new engine.</summary>
    Restart = 3,
}

/// <summary>One thing that the live engine was told to do.</summary>
/// <param name="Number">From 1. Where one is missing, the recorder could not keep it.</param>
/// <param name="Data">The <paramref name="Receptions"/>, by <see cref="ReceptionCodec"/>.</param>
/// <param name="Digest">Of the fixes that the step gave, by <see cref="Locator.TakeDigest"/>.</param>
internal sealed record RecordingStep(
    long Number, double TimeS, StepKind Kind, bool Simulated, int Receptions, byte[] Data, long Digest);
