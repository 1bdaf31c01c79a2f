namespace Rtls.Simulation;

/// <summary>Frames on the air, and what became of each at each anchor.</summary>
internal sealed record AirCounts
{
    public long Frames { get; set; }

    public long Received { get; set; }

    /// <summary>Too weak, or damaged.</summary>
    public long Lost { get; set; }

    /// <summary>The radio was still holding an earlier frame, or waiting to send.</summary>
    public long MissedWhileBusy { get; set; }
}

/// <summary>Carries each frame to every listening radio.</summary>
internal sealed class Air(double centreHz)
{
    public List<VirtualRadio> Listeners { get; } = [];

    public AirCounts Counts { get; } = new();

    public void Carry(VirtualRadio sender, byte[] frame)
    {
        if (sender.Mount is not { } from)
        {
            return;
        }

        Counts.Frames++;
        foreach (var listener in Listeners)
        {
            if (listener != sender && listener.Mount is { } to)
            {
                listener.Hear(frame, Link.Between(from, to, centreHz), Counts);
            }
        }
    }
}
