using System.CommandLine;
using Rtls.Positioning;
using Rtls.Sites.Calibrations;
using Rtls.Sites.Recordings;

namespace Rtls.Cli.Commands.Sites;

/// <summary><c>rtls locate</c>.</summary>
internal sealed class LocateCommand(Terminal terminal)
{
    private readonly Option<string> _anchors = Table("--anchors", "The anchors: anchor,x_m,y_m,z_m.", required: true);
    private readonly Option<string> _receptions =
        Table("--receptions", "Raw timestamps: host_time_s,anchor,kind,source,seq,rx_ticks,tx_ticks.");
    private readonly Option<string> _differences =
        Table("--differences", "Or range differences: time_s,tag,anchor_a,anchor_b,range_diff_m.");
    private readonly Option<string> _out =
        new("--out") { Description = "Where to write the fixes.", HelpName = "csv", Required = true };
    private readonly Option<double?> _height =
        NumberOption.Create("--height", "metres", -10_000, 10_000, "The tags' z, for 2-D fixes. Without it, fixes are 3-D.");
    private readonly Option<double?> _latency = NumberOption.Create("--latency", "seconds", 0.001, EngineOptions.MaxLatencyS,
        $"How long a blink waits for late reports and the following syncs. [default: {EngineOptions.DefaultLatencyS}]");
    private readonly Option<string> _calibration =
        new("--calibration") { Description = "Delays to take off, from 'rtls calibrate'.", HelpName = "toml" };
    private readonly Option<bool> _noTracking =
        new("--no-tracking") { Description = "Solve each fix on its own, without the motion filter." };
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new LocateCommand(terminal).Build();

    private static Option<string> Table(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "table", Required = required };

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("locate", "Turn tables of timestamps (CSV or Excel) into positions.",
            "rtls locate --anchors anchors.csv --receptions receptions.csv --height 1.2 --out fixes.csv")
        {
            _anchors, _receptions, _differences, _out, _height, _noTracking, _latency, _calibration, _overwrite, _json,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(_receptions) is null == result.GetResult(_differences) is null)
            {
                result.AddError("Give one recording: either --receptions or --differences.");
            }
            else if (result.GetResult(_differences) is not null && result.GetResult(_latency) is not null)
            {
                result.AddError("Range differences wait for nothing, so --latency goes with --receptions only.");
            }
        });
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string anchors = parsed.GetRequiredValue(_anchors), output = parsed.GetRequiredValue(_out);
        string? receptions = parsed.GetValue(_receptions);
        string recording = receptions ?? parsed.GetRequiredValue(_differences);
        string? calibrationPath = parsed.GetValue(_calibration);
        using var results = _overwrite.Begin(terminal, parsed, anchors, recording, calibrationPath);
        results.AddFile(output);
        var calibration = calibrationPath is null ? null : CalibrationFile.Read(calibrationPath);
        var options = new EngineOptions
        {
            HeightM = parsed.GetValue(_height),
            Tracking = !parsed.GetValue(_noTracking),
            LatencyS = parsed.GetValue(_latency) ?? EngineOptions.DefaultLatencyS,
            Calibration = calibration?.ForEngine(),
        };
        var replay = new Replay(anchors, options);
        Action<string, string, CancellationToken> run = receptions is null ? replay.Differences : replay.Receptions;
        using (new StatusLine(terminal))
        {
            run(recording, output, cancellation);
        }

        WarnOfCalibration(replay, calibrationPath, anchors);
        Warn(replay, options, anchors, receptions is not null);
        Print(replay, output, parsed.GetValue(_json));
    }

    private void WarnOfCalibration(Replay replay, string? calibration, string anchors)
    {
        if (replay.Uncalibrated is { Length: > 0 } lacking)
        {
            terminal.Warn($"{calibration} has no delay for {lacking}, so none was taken off there.");
        }

        if (replay.CalibratedButUnknown is { Length: > 0 } unknown)
        {
            terminal.Warn($"{calibration} names {unknown}, which {anchors} lacks. Check that it belongs to this site.");
        }
    }

    private void Warn(Replay replay, EngineOptions options, string anchors, bool hasLatency)
    {
        var counts = replay.Counts;
        if (counts.UnknownAnchor > 0)
        {
            terminal.Warn($"{anchors} lacks {replay.UnknownAnchors}, so {counts.UnknownAnchor} reports were left out.");
        }

        if (counts.Late > 0.05 * counts.Reports)
        {
            terminal.Warn($"{counts.Late} reports came too late. "
                + (hasLatency ? "Keep the rows in order of arrival, or raise --latency." : "Sort the rows by time."));
        }

        if (replay.Doubtful[Doubts.Ambiguous] + replay.Doubtful[Doubts.Imprecise] > 0.5 * counts.Fixes)
        {
            terminal.Warn("The anchors' layout leaves many fixes ambiguous or imprecise."
                + (options.HeightM is null ? " If the tags' height is known, give --height." : ""));
        }

        if (replay.Doubtful[Doubts.Inconsistent] > 0.5 * counts.Fixes)
        {
            terminal.Warn("Most fixes are inconsistent. Check the anchors' names, positions and unit.");
        }
    }

    private void Print(Replay replay, string output, bool json)
    {
        var counts = replay.Counts;
        var doubtful = replay.Doubtful.ToDictionary(pair => pair.Key.ToString().ToLowerInvariant(), pair => pair.Value);
        if (json)
        {
            var leftOut = new { counts.Duplicate, counts.Late, counts.Unsynchronized, counts.UnknownAnchor };
            terminal.WriteJson(new { counts.Fixes, counts.Reports, counts.Unsolved, Doubts = doubtful, LeftOut = leftOut });
            return;
        }

        terminal.Out.WriteLine($"Wrote {counts.Fixes} fixes from {counts.Reports} reports to {output}.");
        PrintCounts("Doubtful fixes", [.. doubtful.Select(pair => (pair.Value, pair.Key))]);
        PrintCounts("No fix", (counts.Unsolved, "with too few anchors that agree"));
        PrintCounts("Reports left out", (counts.Duplicate, "duplicate"), (counts.Late, "late"),
            (counts.Unsynchronized, "unsynchronized"), (counts.UnknownAnchor, "of unknown anchors"));
    }

    private void PrintCounts(string title, params (long Count, string What)[] items)
    {
        if (items.Where(item => item.Count > 0).Select(item => $"{item.Count} {item.What}").ToList() is [_, ..] parts)
        {
            terminal.Out.WriteLine($"{title}: {string.Join(", ", parts)}.");
        }
    }
}
