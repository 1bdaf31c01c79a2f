using Rtls.Campaigns.Sites;
using Rtls.Firmware.Wire;
using Rtls.Positioning;

namespace Rtls.Server;

/// <summary>Decodes anchors' reports into the engine's receptions, and accounts for all that was lost on the way.</summary>
/// <param name="onReception">Gets anchors and tags by name, and those that the site does not list by address.</param>
internal sealed class Ingest(Site site, Action<Reception> onReception)
{
    private readonly Dictionary<string, string> _anchorByTopic =
        site.Anchors.ToDictionary(anchor => Topics.Reports(site.Id, Topics.Id(anchor.Address)), anchor => anchor.Name);

    private readonly Dictionary<ulong, string> _names = site.Anchors.Select(anchor => (anchor.Address, anchor.Name))
        .Concat(site.Tags.Select(tag => (tag.Address, tag.Name))).ToDictionary();

    private readonly Dictionary<string, ReportHeader> _latest = [];

    public IngestCounts Counts { get; } = new();

    /// <param name="hostTimeS">When the message arrived.</param>
    public void Accept(BrokerMessage message, double hostTimeS)
    {
        if (!_anchorByTopic.TryGetValue(message.Topic, out string? anchor))
        {
            Counts.UnknownAnchor++;
            return;
        }

        if (ReportHeader.TryRead(message.Payload) is not { } header)
        {
            Counts.Malformed++;
            return;
        }

        Account(anchor, header);
        for (int n = 0; n < header.Records; n++)
        {
            var record = new ReportRecord(message.Payload, ReportHeader.RecordAt(message.Payload, n));
            double queuedS = (header.UptimeMs - record.UptimeMs) / 1000.0;
            PassOn(anchor, record, hostTimeS - queuedS);
        }
    }

    private void Account(string anchor, ReportHeader header)
    {
        Counts.Reports++;
        var atBoot = new ReportHeader { Sequence = uint.MaxValue };
        if (!_latest.TryGetValue(anchor, out var previous))
        {
            // What an anchor sent or lost before anyone listened is not this run's loss.
            previous = header.Sequence == 0 ? atBoot : null;
        }
        else if (previous.BootId != header.BootId)
        {
            Counts.Reboots++;
            previous = atBoot;
        }

        if (previous is not null)
        {
            int missing = (int)(header.Sequence - previous.Sequence - 1);
            if (missing < 0)
            {
                // Its receptions still go on: the engine knows a duplicate when it sees one.
                Counts.RepeatedReports++;
                return;
            }

            Counts.MissingReports += missing;
            if (missing > 0 && header.HasReported)
            {
                Counts.MissingReceptions += header.Reported - previous.Reported - (uint)previous.Records;
            }

            Counts.DroppedByAnchors += header.Dropped - previous.Dropped;
            Counts.ReceiveErrors += header.ReceiveErrors - previous.ReceiveErrors;
        }

        _latest[anchor] = header;
    }

    private void PassOn(string anchor, ReportRecord record, double hostTimeS)
    {
        // Newer firmware may report other kinds.
        if (record.Kind is RecordKind.Blink or RecordKind.Sync)
        {
            Counts.Receptions++;
            onReception(new Reception(
                hostTimeS, anchor, record.Kind == RecordKind.Sync ? ReceptionKind.Sync : ReceptionKind.Blink,
                _names.GetValueOrDefault(record.Source) ?? Topics.Id(record.Source),
                record.Sequence, record.ReceiveTicks, record.TransmitTicks));
        }
    }
}
