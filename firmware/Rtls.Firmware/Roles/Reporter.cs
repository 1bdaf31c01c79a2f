using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Roles;

/// <summary>Queues receptions and publishes them in batches. A full queue drops its oldest, and counts it.</summary>
internal sealed class Reporter(string topic, uint bootId, IMqttConnection mqtt)
{
    public const int QueueRecords = 256;

    /// <summary>Keeps a report, with its topic, inside one TCP segment.</summary>
    public const int BatchRecords = 32;

    /// <summary>The longest that a reception waits for others, and the pause after a refused report.</summary>
    public const int BatchMs = 80;

    private const long Never = long.MaxValue;

    private readonly byte[] _ring = new byte[QueueRecords * ReportRecord.Bytes];
    private readonly byte[] _report = new byte[ReportHeader.Bytes + (BatchRecords * ReportRecord.Bytes)];
    private readonly ReportHeader _header = new() { BootId = bootId };
    private int _oldest;
    private int _queued;
    private long _dueMs = Never;

    public void Add(RecordKind kind, ReceivedFrame frame, long nowMs)
    {
        if (_queued == QueueRecords)
        {
            Remove(1);
            _header.Dropped++;
        }

        ReportRecord.Write(_ring, (_oldest + _queued) % QueueRecords * ReportRecord.Bytes, kind, frame, (uint)nowMs);
        _queued++;
        if (_queued == 1)
        {
            _dueMs = nowMs + BatchMs;
        }
        else if (_queued == BatchRecords)
        {
            _dueMs = nowMs;
        }
    }

    /// <returns>The uptime at which the next report is due.</returns>
    public long PublishIfDue(long nowMs, uint receiveErrors)
    {
        if (nowMs < _dueMs)
        {
            return _dueMs;
        }

        _header.Records = _queued < BatchRecords ? _queued : BatchRecords;
        _header.UptimeMs = (uint)nowMs;
        _header.ReceiveErrors = receiveErrors;
        if (mqtt.TryPublish(topic, _report, Compose(), false))
        {
            _header.Sequence++;
            _header.Reported += (uint)_header.Records;
            Remove(_header.Records);
            _dueMs = _queued == 0 ? Never : nowMs;
        }
        else
        {
            _dueMs = nowMs + BatchMs;
        }

        return _dueMs;
    }

    public void Describe(Status status)
    {
        status.Reported = _header.Reported;
        status.Queued = (uint)_queued;
        status.Dropped = _header.Dropped;
        status.Heard = status.Reported + status.Queued + status.Dropped;
    }

    private int Compose()
    {
        int start = _oldest * ReportRecord.Bytes, length = _header.Records * ReportRecord.Bytes;
        int beforeWrap = length < _ring.Length - start ? length : _ring.Length - start;
        _header.Write(_report);
        Array.Copy(_ring, start, _report, ReportHeader.Bytes, beforeWrap);
        if (beforeWrap < length)
        {
            Array.Copy(_ring, 0, _report, ReportHeader.Bytes + beforeWrap, length - beforeWrap);
        }

        return ReportHeader.Bytes + length;
    }

    private void Remove(int records)
    {
        _oldest = (_oldest + records) % QueueRecords;
        _queued -= records;
    }
}
