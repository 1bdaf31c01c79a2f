namespace Rtls.Positioning;

/// <summary>What became of an engine's input.</summary>
internal sealed class EngineCounts
{
    public long Reports { get; set; }

    public long Fixes { get; set; }

    /// <summary>Reports that name an anchor or master with no known position.</summary>
    public long UnknownAnchor { get; set; }

    public long Duplicate { get; set; }

    /// <summary>Reports that came after their fix was due.</summary>
    public long Late { get; set; }

    /// <summary>Blink reports from an anchor whose clock was not tied to the master's at the time.</summary>
    public long Unsynchronized { get; set; }

    /// <summary>Blinks, or instants of range differences, with too few usable anchors for a fix.</summary>
    public long Unsolved { get; set; }
}
