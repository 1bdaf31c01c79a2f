using System.Text;
using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Uplink;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Sites.Recordings;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Fuzzing;

/// <summary>What comes over the air or the network. Whatever is accepted must survive being written and read again.</summary>
internal static class WireTargets
{
    private const string Anchor = "0200000000000A02";

    private static readonly Site Site = SiteFileTests.Sample;

    public static FuzzTarget[] All =>
    [
        new("report.bin", () => [Sample("report-v1.bin")], (_, bytes) => Report(bytes), IsText: false),
        new("report.json", () => [Sample("report-v1.json")], (_, bytes) => Report(bytes)),
        new("frame.bin", () => [BlinkFrame.Create(7), SyncFrame.Create(7)], (_, bytes) => Frame(bytes), IsText: false),
        new("status.txt", () => [Sample("board-status-v1.txt")], (_, bytes) => BoardStatus(bytes), typeof(SettingException)),
        new("config.cfg", () => [Sample("board-config-v1.cfg")], (_, bytes) => Configuration(bytes), typeof(SettingException)),
        new("command.txt", () => [Sample("board-command-v1.txt"), Commands.Identify("7")], (_, bytes) => Command(bytes)),
        new("receptions.bin", () => [ReceptionCodec.Encode(Receive(Sample("report-v1.bin")))], (_, bytes) => Batch(bytes),
            typeof(InvalidDataException), IsText: false),
    ];

    private static byte[] Sample(string name) => File.ReadAllBytes(Paths.Sample(name));

    private static List<Reception> Receive(params byte[][] reports)
    {
        List<Reception> receptions = [];
        var ingest = new Ingest(Site, receptions.Add);
        Array.ForEach(reports, report => ingest.Accept(new BrokerMessage(Topics.Reports(Site.Id, Anchor), report), 10));
        Assert.Equal(reports.Length, ingest.Counts.Reports + ingest.Counts.Malformed);
        return receptions;
    }

    private static void Report(byte[] bytes)
    {
        var receptions = Receive(Sample("report-v1.bin"), bytes, bytes);
        Assert.Equal(receptions, ReceptionCodec.Decode(ReceptionCodec.Encode(receptions)));
        var engine = new PositioningEngine(Site.SurveyedAnchors(), new EngineOptions { HeightM = 1 }, _ => { });
        receptions.ForEach(reception => engine.Push(reception));
        engine.Flush();
    }

    private static void Frame(byte[] bytes)
    {
        var frame = new ReceivedFrame { Length = bytes.Length, Ticks = 0xFF_FFFF_FFFF };
        bytes.AsSpan(0, Math.Min(bytes.Length, ReceivedFrame.KeptBytes)).CopyTo(frame.Bytes);
        if (ReportRecord.KindOf(frame) is not RecordKind.None and var kind)
        {
            var report = new byte[ReportHeader.Bytes + ReportRecord.Bytes];
            new ReportHeader { Records = 1 }.Write(report);
            ReportRecord.Write(report, ReportHeader.Bytes, kind, frame, 0);
            Assert.Equal(frame.Ticks, Assert.Single(Receive(report)).RxTicks);
        }
    }

    private static void BoardStatus(byte[] bytes)
    {
        var ingest = new Ingest(Site, _ => { });
        Assert.Null(Record.Exception(() => ingest.Accept(new BrokerMessage(Topics.Status(Site.Id, Anchor), bytes), 10)));
        var status = Status.Parse(bytes);
        Assert.Equal(status.Heard, Status.Parse(status.ToPayload()).Heard);
    }

    private static void Configuration(byte[] bytes)
    {
        string text = Config.Parse(Encoding.UTF8.GetString(bytes)).ToText();
        Assert.Equal(text, Config.Parse(text).ToText());
    }

    /// <summary>No command may leave a board unable to boot, or out of reach.</summary>
    private static void Command(byte[] bytes)
    {
        var (time, config) = (new VirtualTime(), Config.Parse(Encoding.UTF8.GetString(Sample("board-config-v1.cfg"))));
        var board = new VirtualBoard(time, new Air(8e9), config, new Outbox(time, config.Address, _ => { }), new Random(1));
        var desk = new CommandDesk(board, config);
        desk.Receive(bytes, retained: false);
        desk.Work(0);

        Assert.DoesNotContain("The board failed", desk.LatestError);
        var after = Config.Parse(((IConfigStore)board).Read());
        Assert.Equal((config.Site, config.BrokerHost, config.Password), (after.Site, after.BrokerHost, after.Password));
    }

    private static void Batch(byte[] bytes)
    {
        var receptions = ReceptionCodec.Decode(bytes);
        Assert.Equal(receptions, ReceptionCodec.Decode(ReceptionCodec.Encode(receptions)));
    }
}
