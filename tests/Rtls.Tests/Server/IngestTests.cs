using System.Text;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Server;

public sealed class IngestTests
{
    private const string Topic = "rtls/lab-2/anchors/0200000000000A02/reports";

    private static readonly byte[] Sample = File.ReadAllBytes(Paths.InRepository("tests/Rtls.Tests/Samples/report-v1.bin"));

    private static readonly string JsonSample = File.ReadAllText(Paths.InRepository("tests/Rtls.Tests/Samples/report-v1.json"));

    private static readonly Reception[] InSample =
    [
        new(10 - 0.08, "window", ReceptionKind.Blink, "cart", 200, 0xFF_FFFF_FFF0)
        {
            RxPowerDbm = -79.25f,
            FirstPathDbm = -81.5f,
        },
        new(10 - 0.06, "window", ReceptionKind.Sync, "door", 7, 0x12, 0x88_7766_5544) { RxPowerDbm = -83 },
    ];

    private readonly List<Reception> _receptions = [];
    private readonly Ingest _ingest;

    public IngestTests() => _ingest = new Ingest(SiteFileTests.Sample, _receptions.Add);

    [Fact]
    public void The_version_1_sample_is_read()
    {
        Accept(Sample);

        Assert.Equal(InSample, _receptions);
        Assert.Equal(new IngestCounts { Reports = 1, Receptions = 2, ReceiveErrors = 3 }, _ingest.Counts);
        var blink = new ReportRecord(Sample, 24);
        Assert.Equal((-7925, -8150), (blink.PowerCentiDbm, blink.FirstPathCentiDbm));
    }

    [Fact]
    public void The_version_1_JSON_sample_says_the_same_however_it_is_spelled()
    {
        Accept(Encoding.UTF8.GetBytes(JsonSample));
        Accept(Encoding.UTF8.GetBytes($"\uFEFF{JsonSample.Replace("\"seq\"", "\"extra\": [], \"seq\"")}"));
        Accept(Encoding.UTF8.GetBytes(JsonSample.Replace("1099511627760", "1.09951162776e12").Replace(": 7,", ": 7.0,")));

        Assert.Equal([.. InSample, .. InSample, .. InSample], _receptions);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "'format' must be 1")]
    [InlineData("\"receptions\"", "\"frames\"", "'receptions'")]
    [InlineData("\"tx_ticks\"", "\"tx\"", "'tx_ticks'")]
    [InlineData("1099511627760", "1099511627776", "to 1099511627775")]
    [InlineData("\"rx_ticks\": 18", "\"rx_ticks\": 18.5", "whole number")]
    [InlineData("\"seq\": 7", "\"seq\": -7", "'seq'")]
    [InlineData("0200000000000A01", "a/+/#", "'source'")]
    [InlineData("0200000000000A01", "\\uD800", "UTF-8")]
    [InlineData("-83", "1e999", "'rx_power_dbm'")]
    [InlineData("0.06", "\"0.06\"", "'age_s'")]
    [InlineData("]", ", null]", "'kind'")]
    public void A_JSON_report_with_any_fault_is_counted_and_dropped_whole(string old, string replacement, string reason)
    {
        Accept(Encoding.UTF8.GetBytes(JsonSample.Replace(old, replacement)));

        Assert.Equal(new IngestCounts { Malformed = 1 }, _ingest.Counts);
        Assert.Contains(reason, _ingest.Anchors[2].Malformed);
    }

    [Fact]
    public void A_simulation_gives_way_to_real_anchors()
    {
        var simulated = new BrokerMessage($"{Topic}/simulated", Sample);
        List<bool> modes = [];
        var real = simulated with { Topic = Topic };
        foreach (var (message, timeS) in new[] { (simulated, 0), (real, 1), (simulated, 2), (simulated, 20) })
        {
            _ingest.Accept(message, timeS);
            modes.Add(_ingest.IsSimulated);
        }

        Assert.Equal([true, false, false, true], modes);
        Assert.Equal((3, 1), (_ingest.Counts.Reports, _ingest.Counts.SimulatedAmongReal));
    }

    [Fact]
    public void Appended_fields_and_new_kinds_of_record_are_skipped()
    {
        Accept([1, 26, 29, 3, .. Sample[4..24], 9, 9, .. Sample[24..52], 9, 77, .. new byte[28], .. Sample[52..], 9]);

        Assert.Equal(InSample, _receptions);
    }

    [Fact]
    public void A_tag_that_the_site_does_not_list_goes_by_its_address()
    {
        Accept([.. Sample[..26], 0xFF, .. Sample[27..]]);

        Assert.Equal("DECA0102030405FF", _receptions[0].Source);
    }

    [Fact]
    public void Cut_padded_newer_and_foreign_messages_are_counted_and_dropped()
    {
        for (int length = 0; length < Sample.Length; length++)
        {
            Accept(Sample[..length]);
        }

        Accept([.. Sample, 0]);
        Accept([2, .. Sample[1..]]);
        Accept([1, 24, 14, 4, .. Sample[4..]]);
        _ingest.Accept(new BrokerMessage("rtls/lab-2/anchors/0200000000000A09/reports", Sample), 10);

        Assert.Empty(_receptions);
        Assert.Equal(new IngestCounts { Malformed = Sample.Length + 3, UnknownAnchor = 1 }, _ingest.Counts);
    }

    [Fact]
    public void A_report_with_any_one_byte_changed_is_either_read_or_counted()
    {
        for (int at = 0; at < Sample.Length; at++)
        {
            for (int value = 0; value < 256; value++)
            {
                Accept([.. Sample[..at], (byte)value, .. Sample[(at + 1)..]]);
            }
        }

        Assert.Equal(Sample.Length * 256, _ingest.Counts.Reports + _ingest.Counts.Malformed);

        // Most bytes are timestamps, powers and counts, in which any value is valid. No other version is.
        Assert.InRange(_ingest.Counts.Malformed, 255, _ingest.Counts.Reports);
    }

    [Fact]
    public void Losses_are_counted_across_a_late_start_a_wrap_a_repeat_and_a_reboot()
    {
        Accept(boot: 1, sequence: uint.MaxValue - 1, dropped: 50, reported: uint.MaxValue - 9);
        Accept(boot: 1, sequence: 1, dropped: 54, reported: 30);
        Accept(boot: 1, sequence: 1, dropped: 54, reported: 30);
        Accept(boot: 1, sequence: 2, dropped: 54, reported: 30);
        Accept(boot: 2, sequence: 3, dropped: 10, reported: 7);

        Assert.Equal(
            new IngestCounts
            {
                Reports = 5,
                MissingReports = 2 + 3,
                MissingReceptions = 40 + 7,
                RepeatedReports = 1,
                Reboots = 1,
                DroppedByAnchors = 4 + 10,
            },
            _ingest.Counts);
    }

    private void Accept(byte[] payload) => _ingest.Accept(new BrokerMessage(Topic, payload), hostTimeS: 10);

    private void Accept(uint boot, uint sequence, uint dropped, uint reported)
    {
        var report = new byte[ReportHeader.Bytes];
        new ReportHeader { BootId = boot, Sequence = sequence, Dropped = dropped, Reported = reported }.Write(report);
        Accept(report);
    }
}
