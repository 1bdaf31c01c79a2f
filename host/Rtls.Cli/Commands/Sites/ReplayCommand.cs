using System.CommandLine;
using System.CommandLine.Parsing;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Cli.Commands.Sites;

/// <summary><c>rtls replay</c>.</summary>
internal sealed class ReplayCommand(Terminal terminal)
{
    private readonly Argument<string> _recording = new("RECORDING") { Description = "What 'rtls serve --record' has made." };
    private readonly Option<string> _out = File("--out", "csv", "Where to write the fixes. Without it, they are only counted.");
    private readonly Option<string> _exportReceptions = File("--export-receptions", "csv", "Write the raw receptions too.");
    private readonly Option<string> _exportAnchors = File("--export-anchors", "csv", "Write the recorded anchors too.");
    private readonly Option<string> _anchors = File("--anchors", "table", "Solve with these anchors: anchor,x_m,y_m,z_m.");
    private readonly Option<string> _calibration = File("--calibration", "toml", "Solve with this calibration.");
    private readonly Option<bool> _noCalibration = new("--no-calibration") { Description = "Solve with no calibration." };
    private readonly Option<double?> _height =
        NumberOption.Create("--height", "metres", -10_000, 10_000, "Solve in 2-D, with the tags at this z.");
    private readonly Option<bool> _threeD = new("--3d") { Description = "Solve in 3-D." };
    private readonly Option<bool> _tracking = new("--tracking") { Description = "Pass the fixes through the motion filter." };
    private readonly Option<bool> _noTracking = new("--no-tracking") { Description = "Solve each fix on its own." };
    private readonly Option<double?> _latency =
        NumberOption.Create("--latency", "seconds", 0.001, EngineOptions.MaxLatencyS, "How long a blink waits for reports.");
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new ReplayCommand(terminal).Build();

    private static Option<string> File(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind };

    private static void Exclude(CommandResult result, Option one, Option other)
    {
        if (result.GetResult(one) is { Implicit: false } && result.GetResult(other) is { Implicit: false })
        {
            result.AddError($"Give either {one.Name} or {other.Name}.");
        }
    }

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "replay", "Solve a recording again: as it was solved live, or with other options.",
            "rtls replay recording.sqlite --out fixes.csv")
        {
            _recording, _out, _exportReceptions, _exportAnchors, _anchors, _calibration, _noCalibration, _height, _threeD,
            _tracking, _noTracking, _latency, _overwrite, _json,
        };
        command.Validators.Add(result =>
        {
            Exclude(result, _calibration, _noCalibration);
            Exclude(result, _height, _threeD);
            Exclude(result, _tracking, _noTracking);
        });
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_recording);
        using var recording = new RecordingReader(path);
        using var results = _overwrite.Begin(
            terminal, parsed, path, $"{path}-wal", parsed.GetValue(_anchors), parsed.GetValue(_calibration));
        new[] { _out, _exportReceptions, _exportAnchors }.Select(parsed.GetValue).OfType<string>().ToList()
            .ForEach(results.AddFile);
        var setup = Change(recording.Setup, parsed);
        var replay = InputException.Within(parsed.GetValue(_anchors) ?? path, () => new RecordingReplay(recording, setup));
        Write(parsed, recording, replay, cancellation);
        Array.ForEach([.. setup.CalibrationWarnings()], terminal.Warn);
        Print(replay, setup == recording.Setup, parsed);
    }

    private RecordingSetup Change(RecordingSetup setup, ParseResult parsed) => setup with
    {
        Anchors = parsed.GetValue(_anchors) is { } anchors ? RecordingCsv.ReadAnchors(anchors) : setup.Anchors,
        HeightM = parsed.GetValue(_threeD) ? null : parsed.GetValue(_height) ?? setup.HeightM,
        Tracking = (setup.Tracking || parsed.GetValue(_tracking)) && !parsed.GetValue(_noTracking),
        LatencyS = parsed.GetValue(_latency) ?? setup.LatencyS,
        CalibrationText = parsed.GetValue(_calibration) is { } calibration ? RecordingSetup.ReadCalibration(calibration)
            : parsed.GetValue(_noCalibration) ? null
            : setup.CalibrationText,
    };

    private void Write(ParseResult parsed, RecordingReader recording, RecordingReplay replay, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal);
        if (parsed.GetValue(_exportAnchors) is { } anchors)
        {
            RecordingExport.Anchors(anchors, recording.Setup.Anchors);
        }

        if (parsed.GetValue(_exportReceptions) is { } receptions)
        {
            status.Show("writing the receptions");
            RecordingExport.Receptions(receptions, recording, cancellation);
        }

        status.Follow(() => $"solving, {replay.Receptions} receptions so far");
        if (parsed.GetValue(_out) is { } fixes)
        {
            RecordingExport.Fixes(fixes, replay, cancellation);
        }
        else
        {
            replay.Run((_, _) => { }, cancellation);
        }
    }

    private void Print(RecordingReplay replay, bool unchanged, ParseResult parsed)
    {
        long fixes = replay.Locator.Total(counts => counts.Fixes);
        if (replay.Gaps > 0)
        {
            terminal.Warn($"The recording has {replay.Gaps} gaps, where the disk was full or too slow.");
        }
        else if (unchanged && !replay.SameAsLive)
        {
            terminal.Warn("The fixes differ from the live ones. Another version of rtls, or kind of computer, made those.");
        }

        if (replay.Locator.Total(counts => counts.UnknownAnchor) is > 0 and var unknown)
        {
            terminal.Warn($"{unknown} receptions name an anchor or a master whose position is not given.");
        }

        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(new { Fixes = fixes, replay.Receptions, replay.SameAsLive, replay.Gaps, replay.Simulated });
            return;
        }

        terminal.Out.WriteLine(
            $"{fixes} {(replay.Simulated ? "simulated " : "")}fixes from {replay.Receptions} receptions"
            + (replay.SameAsLive ? ", the same as live to the last bit." : ".")
            + (parsed.GetValue(_out) is { } path ? $" Wrote them to {path}." : ""));
    }
}
