using MathNet.Numerics.Distributions;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Positioning.Clocks;
using Rtls.Sites;

namespace Rtls.Benchmarks.Service;

/// <summary>Simulated reports of many moving tags, from geometry alone. No real anchor could hear this many.</summary>
internal sealed class Crowd(Site site)
{
    public const int Tags = 1000;
    public const int BlinksPerS = 10;
    public const double StepS = 0.01;

    private const int BlinksInStep = (int)(Tags * BlinksPerS * StepS);
    private const int StepsInSync = 20;
    private const double NoiseS = 120e-12;
    private const ulong FirstTag = 0x0300_0000_0000_0000;

    private readonly Random _random = new(1);
    private readonly SiteAnchor _master = site.Anchors.Single(anchor => anchor.IsMaster);
    private readonly Listener[] _listeners = [.. site.Anchors.Select((anchor, index) => new Listener(anchor, index))];
    private readonly ReceivedFrame _frame = new();

    public long Blinks { get; private set; }

    public long Receptions { get; private set; }

    /// <summary>The reports of one step, each with its anchor's index. They are as full as the firmware makes them.</summary>
    /// <param name="withBlinks">Without, there are only syncs, and no anchor holds anything back.</param>
    public List<(int Anchor, byte[] Report)> Step(long step, bool withBlinks)
    {
        List<(int, byte[])> reports = [];
        double startS = step * StepS;
        if (step % StepsInSync == 0)
        {
            long sentTicks = _listeners.Single(listener => listener.Anchor == _master).TicksAt(startS);
            SyncFrame.Create(_master.Address).CopyTo(_frame.Bytes, 0);
            _frame.Bytes[SyncFrame.SequenceAt] = (byte)(step / StepsInSync);
            LittleEndian.Write40(_frame.Bytes, SyncFrame.TransmitTicksAt, sentTicks);
            Spread(RecordKind.Sync, _master.Position, startS, reports);
        }

        for (int n = 0; withBlinks && n < BlinksInStep; n++, Blinks++)
        {
            double timeS = startS + StepS * (n + 0.5) / BlinksInStep;
            BlinkFrame.Create(FirstTag + (ulong)(Blinks % Tags)).CopyTo(_frame.Bytes, 0);
            _frame.Bytes[BlinkFrame.SequenceAt] = (byte)(Blinks / Tags);
            Spread(RecordKind.Blink, Place((int)(Blinks % Tags), timeS), timeS, reports);
        }

        reports.AddRange(_listeners.Where(one => !withBlinks && one.Records > 0).Select(one => (one.Index, one.Take(startS))));
        return reports;
    }

    /// <summary>Each tag circles its own place on a grid, at 1 m/s.</summary>
    private Vec3 Place(int tag, double timeS)
    {
        var (sin, cos) = Math.SinCos(timeS + tag);
        return new Vec3(
            site.RoomM.X * (0.1 + 0.02 * (tag % 40)) + cos, site.RoomM.Y * (0.1 + 0.032 * (tag / 40)) + sin, site.TagHeightM);
    }

    private void Spread(RecordKind kind, Vec3 from, double timeS, List<(int, byte[])> reports)
    {
        foreach (var listener in _listeners)
        {
            double rangeM = listener.Anchor.Position.DistanceTo(from);
            if (rangeM == 0)
            {
                continue;
            }

            _frame.Ticks = listener.TicksAt(timeS + rangeM / Ticks.SpeedMPerS + Normal.Sample(_random, 0, NoiseS));
            (_frame.PowerCentiDbm, _frame.FirstPathCentiDbm) = ((short)(-7000 - 50 * rangeM), (short)(-7200 - 50 * rangeM));
            Receptions++;
            if (listener.Add(kind, _frame, timeS))
            {
                reports.Add((listener.Index, listener.Take(timeS)));
            }
        }
    }

    private sealed record Listener(SiteAnchor Anchor, int Index)
    {
        private const int MostRecords = 32;

        private readonly byte[] _report = new byte[ReportHeader.Bytes + MostRecords * ReportRecord.Bytes];
        private readonly ReportHeader _header = new() { BootId = 1 };

        public int Records => _header.Records;

        /// <summary>Each crystal has its own start, and is up to 8 ppm off.</summary>
        public long TicksAt(double timeS) => Ticks.FromSeconds(2.1 * Index + timeS * (1 + (Index - 4) * 2e-6)) % Ticks.Wrap;

        /// <returns>Whether the report is now full.</returns>
        public bool Add(RecordKind kind, ReceivedFrame frame, double timeS)
        {
            ReportRecord.Write(_report, ReportHeader.Bytes + Records * ReportRecord.Bytes, kind, frame, (uint)(1000 * timeS));
            return ++_header.Records == MostRecords;
        }

        public byte[] Take(double timeS)
        {
            _header.UptimeMs = (uint)(1000 * timeS);
            _header.Write(_report);
            byte[] report = _report[..(ReportHeader.Bytes + Records * ReportRecord.Bytes)];
            (_header.Sequence, _header.Reported, _header.Records) = (_header.Sequence + 1, _header.Reported + (uint)Records, 0);
            return report;
        }
    }
}
