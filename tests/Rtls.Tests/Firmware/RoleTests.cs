using CsCheck;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Roles;
using Rtls.Firmware.Wire;

namespace Rtls.Tests.Firmware;

public sealed class RoleTests
{
    private static readonly Gen<(bool Online, int Frames, int GapMs)[]> Spells =
        Gen.Select(Gen.Bool, Gen.Int[1, 400], Gen.Int[0, 30]).Array[1, 6];

    private static readonly byte[] Sync = Convert.FromHexString("41C807FFFFFFFF" + "010A000000000002" + "3501" + "4455667788");

    [Fact]
    public void An_anchor_writes_the_version_1_sample()
    {
        var bench = new Bench { UptimeMs = 1000, ReceiveErrors = 3 };
        bench.Hear(Bench.Blink(200), 0xFF_FFFF_FFF0, -7925, -8150);
        bench.UptimeMs = 1020;
        bench.Hear(Sync, 0x12, -8300, ReceivedFrame.NoPower);
        bench.Drain();

        byte[] sample = File.ReadAllBytes(Paths.InRepository("tests/Rtls.Tests/Samples/report-v1.bin"));

        // The sample's header ends before the count of records reported earlier.
        Assert.Equal([1, 28, .. sample[2..24], 0, 0, 0, 0, .. sample[24..]], Assert.Single(bench.Reports));
    }

    [Fact]
    public void Topics_carry_the_whole_address() =>
        Assert.Equal("rtls/lab/anchors/DECA000000000A01/reports", Topics.Reports("lab", Topics.Id(0xDECA_0000_0000_0A01)));

    [Fact]
    public void Other_traffic_on_the_channel_is_not_reported()
    {
        var bench = new Bench();
        bench.Hear(Bench.Blink(1)[..9]);
        bench.Hear(Sync[..^1]);
        bench.Hear([.. Sync[..16], 2, .. Sync[17..]]);
        bench.Hear([0x02, 0x00, 0x01]);
        bench.Drain();

        Assert.Empty(bench.Reports);
        Assert.Equal(4u, bench.Anchor.Foreign);
    }

    [Fact]
    public void Through_any_outages_each_frame_is_reported_in_order_or_counted_as_dropped() =>
        Spells.Sample(seed: "0000000000a1", iter: 50, threads: 1, assert: spells =>
        {
            var bench = new Bench();
            int heard = 0;
            foreach (var (online, frames, gapMs) in spells)
            {
                bench.Online = online;
                for (int n = 0; n < frames; n++, bench.UptimeMs += gapMs)
                {
                    bench.Hear(Bench.Blink(0), ticks: ++heard);
                }
            }

            bench.Online = true;
            bench.Drain();

            var headers = bench.Reports.Select(ReportHeader.TryRead).ToList();
            var ticks = bench.Reports.SelectMany(TicksIn).ToList();
            Assert.Equal(Enumerable.Range(0, headers.Count), headers.Select(header => (int)header.Sequence));
            Assert.Equal(ticks.Distinct().Order(), ticks);
            Assert.Equal(heard, ticks.Count + (int)headers[^1].Dropped);
            Assert.Equal(heard, ticks[^1]);
        });

    [Fact]
    public void A_long_outage_keeps_the_newest_and_allocates_nothing()
    {
        var bench = new Bench { Online = false };
        byte[] blink = Bench.Blink(0);
        bench.Hear(blink);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int n = 1; n < 1000; n++, bench.UptimeMs += 10)
        {
            bench.Hear(blink, ticks: n);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        bench.Online = true;
        bench.Drain();
        Assert.Equal(Enumerable.Range(1000 - 256, 256), bench.Reports.SelectMany(TicksIn));
    }

    [Fact]
    public void A_sync_carries_the_truncated_start_plus_the_antenna_delay_across_a_wrap()
    {
        var bench = new Bench { UptimeMs = 200, Ticks = (1L << 40) - 1 };
        new Master(0x0200_0000_0000_0A01, new Cadence(200, new Random(1)), bench.Anchor, bench, bench).Poll();

        // 50 ms are 3,194,880,000 ticks, a multiple of 512. With 16436 added, the time sent is 0xBE6E3E34.
        var (frame, at) = Assert.Single(bench.Sent);
        Assert.Equal(3_194_880_000 - 512, at);
        Assert.Equal("41C800FFFFFFFF" + "010A000000000002" + "3501" + "343E6EBE00", Convert.ToHexString(frame));
    }

    [Fact]
    public void A_tag_sends_standard_blinks_with_jitter()
    {
        var bench = new Bench();
        var tag = new Tag(0xDECA_0102_0304_0506, new Cadence(100, new Random(1)), bench, bench);
        while (bench.Sent.Count < 300)
        {
            bench.UptimeMs = tag.Poll();
        }

        Assert.Equal(Enumerable.Range(0, 300).Select(n => Bench.Blink((byte)n)), bench.Sent.Select(sent => sent.Frame));
        var gapsMs = bench.Sent.Zip(bench.Sent.Skip(1), (a, b) => b.At - a.At).ToList();
        Assert.Equal((90, 110), (gapsMs.Min(), gapsMs.Max()));
    }

    private static IEnumerable<int> TicksIn(byte[] report) => Enumerable.Range(0, ReportHeader.TryRead(report).Records)
        .Select(n => (int)new ReportRecord(report, ReportHeader.RecordAt(report, n)).ReceiveTicks);
}
