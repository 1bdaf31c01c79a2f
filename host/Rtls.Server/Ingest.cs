using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server.Mqtt;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Server;

/// <summary>Decodes anchors' reports into the engine's receptions, and accounts for all that was lost on the way.</summary>
internal sealed class Ingest
{
    /// <summary>A simulation is ignored until the real anchors have been silent for this long.</summary>
    private const double RealSilenceS = 10;

    private readonly Dictionary<string, (AnchorHealth Anchor, Subject Subject)> _byTopic = [];
    private readonly Dictionary<AnchorHealth, ReportHeader> _latest = [];
    private readonly SenderNames _names;
    private readonly Action<Reception> _onReception;
    private double _realS = double.NegativeInfinity;

    /// <param name="onReception">Gets anchors and tags by name, and those that the site does not list by address.</param>
    public Ingest(Site site, Action<Reception> onReception)
    {
        (_names, _onReception) = (new SenderNames(site), onReception);
        Anchors = [.. site.Anchors.Select(anchor => new AnchorHealth(anchor))];
        foreach (var health in Anchors)
        {
            string id = Topics.Id(health.Anchor.Address);
            _byTopic[Topics.Reports(site.Id, id)] = (health, Subject.Report);
            _byTopic[SiteTopics.SimulatedReports(site.Id, id)] = (health, Subject.SimulatedReport);
            _byTopic[Topics.Status(site.Id, id)] = (health, Subject.Status);
        }
    }

    private enum Subject
    {
        Report,
        SimulatedReport,
        Status,
    }

    public IngestCounts Counts { get; } = new();

    public IReadOnlyList<AnchorHealth> Anchors { get; }

    /// <summary>Whether the latest report that was taken came from a simulation.</summary>
    public bool IsSimulated { get; private set; }

    /// <param name="hostTimeS">When the message arrived.</param>
    public void Accept(BrokerMessage message, double hostTimeS)
    {
        if (!_byTopic.TryGetValue(message.Topic, out var from))
        {
            // Tags have a status too.
            Counts.UnknownAnchor += message.Topic.EndsWith("/status", StringComparison.Ordinal) ? 0 : 1;
        }
        else if (from.Subject == Subject.Status)
        {
            AcceptStatus(from.Anchor, message.Payload);
        }
        else if (ReportHeader.TryRead(message.Payload) is { } header)
        {
            if (Admit(from.Anchor, from.Subject, hostTimeS))
            {
                Account(from.Anchor, header);
                PassOnRecords(from.Anchor, header, message.Payload, hostTimeS);
            }
        }
        else if (JsonReport.TryRead(message.Payload, out string? fault) is not { } frames)
        {
            Counts.Malformed++;
            from.Anchor.Malformed = fault;
        }
        else if (Admit(from.Anchor, from.Subject, hostTimeS))
        {
            foreach (var frame in frames)
            {
                PassOn(from.Anchor, frame, hostTimeS);
            }
        }
    }

    private static float? Power(short centiDbm) =>
        centiDbm == ReceivedFrame.NoPower ? null : ReceptionCodec.FromCentiDbm(centiDbm);

    private void AcceptStatus(AnchorHealth anchor, byte[] payload)
    {
        try
        {
            // An empty message is how a retained one is deleted.
            anchor.Status = payload.Length == 0 ? null : Status.Parse(payload);
        }
        catch (SettingException)
        {
            Counts.Malformed++;
        }
    }

    private bool Admit(AnchorHealth anchor, Subject subject, double hostTimeS)
    {
        bool simulated = subject == Subject.SimulatedReport;
        if (simulated && hostTimeS - _realS < RealSilenceS)
        {
            Counts.SimulatedAmongReal++;
            return false;
        }

        if (simulated != IsSimulated)
        {
            _latest.Clear();
        }

        (IsSimulated, _realS, anchor.ReportedS) = (simulated, simulated ? _realS : hostTimeS, hostTimeS);
        Counts.Reports++;
        return true;
    }

    private void Account(AnchorHealth anchor, ReportHeader header)
    {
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
            anchor.MissingReports += missing;
            if (missing > 0 && header.HasReported)
            {
                Counts.MissingReceptions += header.Reported - previous.Reported - (uint)previous.Records;
            }

            Counts.DroppedByAnchors += header.Dropped - previous.Dropped;
            Counts.ReceiveErrors += header.ReceiveErrors - previous.ReceiveErrors;
        }

        _latest[anchor] = header;
    }

    private void PassOnRecords(AnchorHealth anchor, ReportHeader header, byte[] report, double hostTimeS)
    {
        for (int n = 0; n < header.Records; n++)
        {
            // Newer firmware may report other kinds.
            var record = new ReportRecord(report, ReportHeader.RecordAt(report, n));
            if (record.Kind is RecordKind.Blink or RecordKind.Sync)
            {
                var frame = new ReportedFrame(
                    record.Kind == RecordKind.Sync ? ReceptionKind.Sync : ReceptionKind.Blink, record.Source, record.Sequence,
                    record.ReceiveTicks, record.TransmitTicks, Power(record.PowerCentiDbm), Power(record.FirstPathCentiDbm),
                    (header.UptimeMs - record.UptimeMs) / 1000.0);
                PassOn(anchor, frame, hostTimeS);
            }
        }
    }

    private void PassOn(AnchorHealth anchor, in ReportedFrame frame, double hostTimeS)
    {
        if (_names.Find(frame.Source, hostTimeS) is not { } source)
        {
            Counts.OverTagLimit++;
            return;
        }

        Counts.Receptions++;
        anchor.Receptions++;
        var reception = new Reception(
            hostTimeS - frame.AgeS, anchor.Anchor.Name, frame.Kind, source, frame.Sequence, frame.RxTicks, frame.TxTicks);
        _onReception(reception with { RxPowerDbm = frame.RxPowerDbm, FirstPathDbm = frame.FirstPathDbm });
    }
}
