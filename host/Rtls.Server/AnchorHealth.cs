using Rtls.Firmware.Wire;
using Rtls.Sites;

namespace Rtls.Server;

/// <summary>What has been heard of one anchor. The reader's thread writes it, and any may look.</summary>
internal sealed class AnchorHealth(SiteAnchor anchor)
{
    /// <summary>Well above the longest sync period.</summary>
    private const double SilenceS = 5;

    public SiteAnchor Anchor => anchor;

    /// <summary>When its latest report came, in Unix time; zero before the first.</summary>
    public double ReportedS { get; set; }

    public long Receptions { get; set; }

    public long MissingReports { get; set; }

    /// <summary>What was wrong with the latest report that could not be read.</summary>
    public string? Malformed { get; set; }

    /// <summary>Its own latest word, if it has given one. Other makers' anchors and simulated ones do not.</summary>
    public Status? Status { get; set; }

    public bool IsReportingAt(double nowS) => nowS - ReportedS < SilenceS;

    /// <summary>
    /// <c>reporting</c>, <c>offline</c>, <c>silent</c> or <c>unseen</c>. Reports outrank a status, which may be an old one.
    /// </summary>
    public string StateAt(double nowS) =>
        IsReportingAt(nowS) ? "reporting"
        : Status is { Online: false } ? "offline"
        : ReportedS > 0 || Status is not null ? "silent"
        : "unseen";
}
