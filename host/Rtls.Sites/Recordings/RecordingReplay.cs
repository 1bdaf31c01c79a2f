using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>Takes a recording's steps again, with its own setup or another.</summary>
internal sealed class RecordingReplay(RecordingReader recording, RecordingSetup setup)
{
    public Locator Locator { get; } = new(setup);

    public long Receptions { get; private set; }

    /// <summary>Whether any of it came from a simulation.</summary>
    public bool Simulated { get; private set; }

    /// <summary>Places where the recorder lost steps.</summary>
    public int Gaps { get; private set; }

    /// <summary>Whether every step gave the fixes that it gave live, to the last bit.</summary>
    public bool SameAsLive { get; private set; } = true;

    /// <param name="onFix">Is told whether the fix is simulated.</param>
    public void Run(Action<Fix, bool> onFix, CancellationToken cancellation)
    {
        RecordingStep? previous = null;
        foreach (var (step, receptions) in recording.Steps())
        {
            cancellation.ThrowIfCancellationRequested();
            if (step.Number != (previous?.Number ?? 0) + 1)
            {
                // The counters may have wrapped meanwhile.
                (Gaps, SameAsLive) = (Gaps + 1, false);
                Finish();
            }

            Locator.Push(receptions);
            if (step.Kind != StepKind.Receptions)
            {
                Locator.Flush(restart: step.Kind == StepKind.Restart);
            }

            SameAsLive &= Locator.TakeDigest() == step.Digest;
            (previous, Receptions, Simulated) = (step, Receptions + receptions.Count, Simulated || step.Simulated);
            HandOver();
        }

        // After a crash, blinks are still waiting that the service never came to solve.
        Finish();

        void Finish()
        {
            Locator.Flush(restart: true);
            HandOver();
        }

        void HandOver()
        {
            Locator.Fixes.ForEach(fix => onFix(fix, previous!.Simulated));
            Locator.Fixes.Clear();
        }
    }
}
