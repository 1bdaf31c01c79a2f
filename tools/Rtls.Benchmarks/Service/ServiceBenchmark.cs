using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Rtls.Firmware.Wire;
using Rtls.Server.Mqtt;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Benchmarks.Service;

/// <summary>A thousand tags through MQTT into a real <c>rtls serve</c> that records, and out to a subscriber.</summary>
internal sealed class ServiceBenchmark(Site site, Process serve)
{
    private const int UsualS = 300;
    private const int LongestS = 3600;

    /// <summary>Syncs alone, before the first blink and after the last.</summary>
    private const int QuietSteps = 200;

    private readonly Crowd _crowd = new(site);
    private readonly Tally _positions = new();

    public static void Run(string[] args)
    {
        int seconds = args is [var text, ..] ? Math.Clamp(int.Parse(text, CultureInfo.InvariantCulture), 1, LongestS) : UsualS;
        var folder = Directory.CreateTempSubdirectory("rtls-");
        string sitePath = Path.Combine(folder.FullName, "site.toml"), recording = Path.Combine(folder.FullName, "run.sqlite");
        File.WriteAllText(sitePath, SiteText());
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "rtls.dll"), "serve", sitePath, "--record", recording, "--mqtt-port", "0",
            "--http-port", "0", "--json",
        ];
        using var serve = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(3 * seconds + 120));
            new ServiceBenchmark(SiteFile.Read(sitePath), serve).MeasureAsync(seconds, recording, patience.Token)
                .GetAwaiter().GetResult();
        }
        finally
        {
            serve.Kill();
            serve.WaitForExit();
            folder.Delete(recursive: true);
        }
    }

    private static string SiteText()
    {
        (int X, int Y)[] places = [(0, 0), (20, 0), (40, 0), (40, 15), (40, 30), (20, 30), (0, 30), (0, 15)];
        return "format = 1\nid = 'hall'\nchannel = 5\nroom_m = [40, 30, 6]\ntag_height_m = 1\n" + string.Concat(places.Select(
            (place, n) => $"[[anchor]]\nname = 'A{n}'\naddress = '0200000000000A0{n}'\n"
                + $"position_m = [{place.X}, {place.Y}, 5]\nmaster = {(n == 0 ? "true" : "false")}\n"));
    }

    private async Task MeasureAsync(int seconds, string recording, CancellationToken cancellation)
    {
        var started = await ReadStartAsync(cancellation);
        var broker = site.BrokerFromHere(new Uri(started.GetProperty("mqtt").GetString()!).Port);
        using var subscriber = new BrokerClient(broker, _ => _positions.Add(), new Tally());
        await subscriber.OpenAsync([SiteTopics.Position(site.Id, "+")], cancellation);
        BrokerClient[] anchors = [.. site.Anchors.Select(_ => new BrokerClient(broker, _ => { }, new Tally()))];
        await Task.WhenAll(anchors.Select(anchor => anchor.OpenAsync([], cancellation)));

        Console.WriteLine($"{Crowd.Tags} simulated tags at {Crowd.BlinksPerS} Hz, {anchors.Length} anchors, {seconds} s.");
        var clock = Stopwatch.StartNew();
        await SendAsync(anchors, seconds, cancellation);
        double sendingS = clock.Elapsed.TotalSeconds - 2 * QuietSteps * Crowd.StepS;
        await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var health = await http.GetAsync($"{started.GetProperty("http")}/health", cancellation);
        var counts = JsonElement.Parse(await health.Content.ReadAsStringAsync(cancellation)).GetProperty("counts");
        serve.Kill();
        await serve.WaitForExitAsync(cancellation);
        Array.ForEach(anchors, anchor => anchor.Dispose());

        Console.WriteLine($"Sending took {sendingS:F1} s.");
        Console.WriteLine($"Blinks sent {_crowd.Blinks}, positions received {_positions.Value}.");
        PrintRecording(recording, cancellation);
        var moved = counts.EnumerateObject().Where(count => count.Value.GetInt64() > 0);
        Console.WriteLine($"The service's counts: {string.Join(", ", moved.Select(count => $"{count.Name} {count.Value}"))}.");
    }

    private async Task<JsonElement> ReadStartAsync(CancellationToken cancellation)
    {
        string json = "";
        while (!json.EndsWith('}'))
        {
            json += await serve.StandardOutput.ReadLineAsync(cancellation) ?? throw new IOException("rtls serve did not start.");
        }

        return JsonElement.Parse(json);
    }

    private async Task SendAsync(BrokerClient[] anchors, int seconds, CancellationToken cancellation)
    {
        string[] topics = [.. site.Anchors.Select(anchor => SiteTopics.SimulatedReports(site.Id, Topics.Id(anchor.Address)))];
        long busySteps = (long)Math.Round(seconds / Crowd.StepS);
        var (clock, usage) = (Stopwatch.StartNew(), new Usage(serve));
        for (long step = 0; step < busySteps + 2 * QuietSteps; step++)
        {
            long busy = step - QuietSteps;
            foreach (var (anchor, report) in _crowd.Step(step, withBlinks: busy >= 0 && busy < busySteps))
            {
                await anchors[anchor].TryPublishAsync(topics[anchor], report, cancellation);
            }

            if (busy >= 0 && busy <= busySteps && busy % (busySteps / 10) == 0)
            {
                usage.Print(busy * Crowd.StepS, _positions.Value);
            }

            // After a stall it catches up at a few times the pace, as anchors with queues would.
            double earlyS = (step + 1) * Crowd.StepS - clock.Elapsed.TotalSeconds;
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(earlyS, Crowd.StepS / 5)), cancellation);
        }
    }

    private void PrintRecording(string path, CancellationToken cancellation)
    {
        using var recording = new RecordingReader(path);
        var replay = new RecordingReplay(recording, recording.Setup);
        replay.Run((_, _) => { }, cancellation);
        Console.WriteLine(
            $"Receptions sent {_crowd.Receptions}, recorded {replay.Receptions}, "
            + $"at {(double)new FileInfo(path).Length / replay.Receptions:F1} bytes each.");
        Console.WriteLine(
            $"A replay gives {replay.Locator.Total(counts => counts.Fixes)} fixes, "
            + (replay.SameAsLive ? "the same as live." : "NOT the same as live."));
    }

    /// <summary>A table of memory, and of processor time since the row before in per cent of one core.</summary>
    private sealed class Usage(Process serve)
    {
        private (TimeSpan Wall, TimeSpan Service, TimeSpan Own)? _before;

        public void Print(double timeS, long positions)
        {
            serve.Refresh();
            var now = (Wall: Stopwatch.GetElapsedTime(0), Service: serve.TotalProcessorTime, Own: Environment.CpuUsage.TotalTime);
            Console.WriteLine(_before is var (wall, service, own)
                ? $"{timeS,6:F0} {positions,10} {serve.WorkingSet64 / 1e6,10:F0} "
                    + $"{100 * (now.Service - service) / (now.Wall - wall),13:F0} "
                    + $"{100 * (now.Own - own) / (now.Wall - wall),15:F0}"
                : "time_s  positions service_MB service_cpu_% generator_cpu_%");
            _before = now;
        }
    }
}
