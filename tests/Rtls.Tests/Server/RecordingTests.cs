using System.Text.Json;
using Microsoft.Data.Sqlite;
using Rtls.Positioning;
using Rtls.Server.Live;
using Rtls.Sites;
using Rtls.Sites.Recordings;
using Rtls.Tests.Provisioning;

namespace Rtls.Tests.Server;

public sealed class RecordingTests : IAsyncDisposable
{
    private const string IntegrityCheck =
        "import sqlite3, sys; print(sqlite3.connect(sys.argv[1]).execute('PRAGMA integrity_check').fetchone()[0])";

    private static readonly string Sample = Paths.InRepository("tests/Rtls.Tests/Samples/recording-v1.sqlite");

    private readonly Hall _hall = new Hall().WithoutLogins();

    private string Recording => _hall.Scratch.PathOf("run.sqlite");

    public ValueTask DisposeAsync() => _hall.DisposeAsync();

    [Fact]
    public async Task A_replay_gives_the_live_fixes_bit_for_bit_through_a_pause_and_a_restart_with_no_other_file()
    {
        string calibration = _hall.Scratch.Write("delays.toml", "format = 1\n[[anchor]]\nname = 'A1'\ndelay_m = 0.05\n");
        List<Fix> live = [];
        bool paused = false;
        var service = await _hall.Edit("channel = 5", "channel = 5\ncalibration = 'delays.toml'").ServeAsync(new ServiceOptions
        {
            RecordTo = Recording,
            Observer = (batch, fixes) =>
            {
                live.AddRange(fixes);
                paused = batch.Receptions.Count == 0 && (paused || fixes.Count > 0);
            },
        });

        // Time stands still in the engine once the reports end, so only a flush can give the last fixes.
        var run = await CliRun.Of("simulate", _hall.Path, "--seconds", "4", "--speed", "100", "--seed", "1", "--json");
        await Wait.Until(() => service.Feed.Ingest.Counts.Reports == run.Json.GetProperty("reports").GetInt64() && paused);
        var watcher = await _hall.WatchAsync("none", _ => { });
        await watcher.TryPublishAsync(
            Hall.Topic(Hall.A1, "reports"), File.ReadAllBytes(Paths.InRepository("tests/Rtls.Tests/Samples/report-v1.json")),
            Hall.Cancellation);
        await Wait.Until(() => !service.Feed.Ingest.IsSimulated);
        await _hall.StopAsync();
        Array.ForEach([calibration, _hall.Path], File.Delete);

        using var recording = new RecordingReader(Recording);
        var (replay, again) = (new RecordingReplay(recording, recording.Setup), new List<Fix>());
        replay.Run((fix, simulated) => again.Add(simulated ? fix : default), Hall.Cancellation);
        Assert.InRange(live.Count, 20, 40);
        Assert.Equal(live.Select(fix => fix with { Anchors = null }), again.Select(fix => fix with { Anchors = null }));
        Assert.Equal(live.Select(fix => fix.Anchors), again.Select(fix => fix.Anchors));
        Assert.Equal(service.Feed.Ingest.Counts.Receptions, replay.Receptions);
        Assert.Equal(2, recording.Steps().Count(item => item.Step.Kind == StepKind.Restart));
        Assert.Equal([Recording], Directory.GetFiles(_hall.Scratch.Folder, "run.*"));
        Assert.True(await SameAsLive());
        Assert.False(await SameAsLive("--no-calibration") || await SameAsLive("--no-tracking") || await SameAsLive("--3d"));

        async Task<bool> SameAsLive(params string[] options) =>
            (await CliRun.Of(["replay", Recording, "--json", .. options])).Json.GetProperty("same_as_live").GetBoolean();
    }

    [Fact]
    public async Task The_version_1_sample_replays_and_its_export_gives_locate_the_same_positions()
    {
        string[] files = [.. "fixes receptions anchors located".Split(' ').Select(name => _hall.Scratch.PathOf($"{name}.csv"))];

        var run = await CliRun.Of(
            "replay", Sample, "--no-calibration", "--out", files[0], "--export-receptions", files[1],
            "--export-anchors", files[2]);
        await CliRun.Of("locate", "--receptions", files[1], "--anchors", files[2], "--height", "1", "--out", files[3]);

        Assert.Contains("simulated fixes from 297 receptions", run.Out);
        Assert.Contains("no delay for 5 of the 6 anchors", (await CliRun.Of("replay", Sample)).Error);
        string[][] fixes = [.. File.ReadLines(files[0]).Select(line => line.Split(','))];
        string[][] located = [.. File.ReadLines(files[3]).Select(line => line.Split(','))];
        Assert.Equal([.. located[0], "simulated"], fixes[0]);
        Assert.Equal(located.Select(row => row[1..5]), fixes.Select(row => row[1..5]));
        var last = new Vec3(double.Parse(fixes[^1][2], null), double.Parse(fixes[^1][3], null), 1);
        Assert.InRange(last.DistanceTo(Hall.Door), 0, 0.2);
        Assert.All(fixes.Skip(1), row => Assert.Equal("true", row[^1]));
        using var sample = new RecordingReader(Sample);
        Assert.Equal(0.05, Assert.Single(sample.Setup.Calibration().Anchors).DelayM);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "recordings of format 2")]
    [InlineData("PRAGMA application_id = 0", "not a recording")]
    [InlineData("DROP TABLE steps", "cannot be read")]
    [InlineData("UPDATE setup SET latency_s = 0", "setup is unusable")]
    [InlineData("UPDATE setup SET calibration = 'format = 9'", "calibration cannot be used")]
    [InlineData("UPDATE steps SET data = x'0105' WHERE number = 3", "Step 3: The receptions are damaged")]
    public async Task A_damaged_recording_gets_one_error(string damage, string message)
    {
        Change(damage);

        (await CliRun.Of("replay", Recording)).Failed(2, "run.sqlite: ", message);
    }

    [Fact]
    public async Task A_gap_is_reported_and_no_result_is_written_over_the_recording()
    {
        Change("DELETE FROM steps WHERE number = 3");

        Assert.Equal(1, (await CliRun.Of("replay", Recording, "--json")).Json.GetProperty("gaps").GetInt32());
        (await CliRun.Of("replay", Recording, "--export-receptions", Recording)).Failed(2, "overwrite");
        (await CliRun.Of("replay", Recording, "--anchors", _hall.Scratch.Write("none.csv", "anchor,x_m,y_m,z_m\nA1,0,0,0")))
            .Failed(2, "none.csv: A fix needs 3 anchors");
        (await CliRun.Of("replay", _hall.Path)).Failed(2, "not a recording");
    }

    [Fact]
    public async Task A_second_run_leaves_the_first_recording_alone()
    {
        File.Copy(Sample, Recording);

        (await CliRun.Of("serve", _hall.Path, "--mqtt-port", "0", "--record", Recording)).Failed(2, "of this name already");

        Assert.Equal(File.ReadAllBytes(Sample), File.ReadAllBytes(Recording));
        Assert.Distinct(Enumerable.Range(0, 3).Select(_ => RecordingPlace.Claim(_hall.Scratch.Folder, "hall")));
    }

    [Fact]
    public async Task A_full_disk_shows_in_health_and_positions_go_on()
    {
        // At its page limit SQLite fails with the very error of a full disk.
        var service = await _hall.ServeAsync(new ServiceOptions { RecordTo = Recording, RecordLimitBytes = 10_000 });
        var http = _hall.Http(service.HttpUrl);
        _hall.Simulate();

        await Wait.Until(async () => await http.Status("/health") == 503);
        Assert.Contains("disk is full", (await http.Json("/health")).GetProperty("problems")[0].GetString());
        long before = await http.Count("published");
        await Wait.Until(async () => await http.Count("published") > before + 10);
        await _hall.StopAsync();

        long kept = (await CliRun.Of("replay", Recording, "--json")).Json.GetProperty("receptions").GetInt64();
        Assert.InRange(kept, 1, service.Feed.Ingest.Counts.Receptions - 1);
        Assert.Equal(service.Feed.Ingest.Counts.Receptions, kept + service.Recording.Lost);
    }

    [Fact]
    public async Task After_SIGKILL_the_recording_is_whole_but_for_its_last_second()
    {
        var (serve, http) = await StartProcessAsync();
        _hall.Simulate();
        await Wait.Until(async () => await http.Count("fixes") > 10);
        long taken = await http.Count("receptions");
        double thenS = await LatestReportS();

        // The second is counted in the service's own progress, so that a busy machine cannot shorten it.
        await Wait.Until(async () => await LatestReportS() >= thenS + 1);
        await serve.DisposeAsync();

        var replay = (await CliRun.Of("replay", Recording, "--json")).Json;
        Assert.InRange(replay.GetProperty("receptions").GetInt64(), taken, long.MaxValue);
        Assert.True(replay.GetProperty("same_as_live").GetBoolean());
        Assert.Equal("ok", (await Peers.Python("sqlite3", "-c", IntegrityCheck, Recording)).Trim());

        async Task<double> LatestReportS() =>
            (await http.Json("/api/v1/anchors")).GetProperty("anchors")[0].GetProperty("last_report_s").GetDouble();
    }

    [Fact]
    public async Task SIGTERM_stops_it_cleanly_though_a_stream_is_open()
    {
        string shell = Peers.Find("sh");
        var (serve, http) = await StartProcessAsync();
        using var stream = await http.GetStreamAsync("/api/v1/stream", Hall.Cancellation);

        await Peers.Run(shell, "-c", $"kill -TERM {serve.Id}");

        var run = await serve.Ended();
        Assert.Equal((0, "Stopped after 0 fixes from 0 receptions."), (run.ExitCode, run.Error.Trim()));
        Assert.Equal([Recording], Directory.GetFiles(_hall.Scratch.Folder, "run.*"));
    }

    private async Task<(Running Serve, HttpClient Http)> StartProcessAsync()
    {
        var serve = _hall.Own(Running.Rtls(
            _hall.Scratch.Folder, "serve", _hall.Path, "--mqtt-port", "0", "--record", Recording, "--json"));
        await serve.Says("}");
        var started = JsonElement.Parse(string.Concat(serve.Out));
        _hall.UsePort(started.GetProperty("mqtt").GetString());
        return (serve, _hall.Http(started.GetProperty("http").GetString()));
    }

    private void Change(string sql)
    {
        File.Copy(Sample, Recording);
        using var database = Sqlite.Connection(Recording, SqliteOpenMode.ReadWrite);
        database.Open();
        database.Execute(sql);
    }
}
