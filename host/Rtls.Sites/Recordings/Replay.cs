using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>Runs one recording through an engine into a table of fixes, and notes what the user should know of it.</summary>
internal sealed class Replay
{
    private const int NamedAtMost = 8;

    private readonly string _anchorsPath;
    private readonly IReadOnlyList<Anchor> _anchors;
    private readonly HashSet<string> _known;
    private readonly SortedSet<string> _unknown = new(StringComparer.Ordinal);
    private readonly EngineOptions _options;

    public Replay(string anchorsPath, EngineOptions options)
    {
        (_anchorsPath, _options) = (anchorsPath, options);
        _anchors = RecordingCsv.ReadAnchors(anchorsPath);
        _known = [.. _anchors.Select(anchor => anchor.Id)];
        if (_anchors.Count < AnchorsNeeded)
        {
            throw new InputException($"A fix needs {AnchorsNeeded} anchors, and the table has {_anchors.Count}.",
                options.HeightM is null ? "Add anchors; with the tags' height, three will do." : "Add anchors.", anchorsPath);
        }
    }

    public EngineCounts Counts { get; private set; } = new();

    /// <summary>How many fixes carry each doubt.</summary>
    public Dictionary<Doubts, long> Doubtful { get; } =
        Enum.GetValues<Doubts>().Where(doubt => doubt != Doubts.None).ToDictionary(doubt => doubt, _ => 0L);

    /// <summary>The first few names in the recording that the table of anchors lacks, ready for a message.</summary>
    public string UnknownAnchors => Named(_unknown);

    /// <summary>The first few anchors that the calibration lacks, ready for a message.</summary>
    public string Uncalibrated => Named(_options.Calibration is { } calibration ? _known.Except(calibration.Anchors.Keys) : []);

    /// <summary>The first few names in the calibration that the table of anchors lacks, ready for a message.</summary>
    public string CalibratedButUnknown => Named(_options.Calibration?.Anchors.Keys.Except(_known) ?? []);

    private int AnchorsNeeded => _options.HeightM is null ? 4 : 3;

    public void Receptions(string path, string fixesPath, CancellationToken cancellation) => Run(path, fixesPath, onFix =>
    {
        var engine = new PositioningEngine(_anchors, _options, onFix);
        foreach (var report in RecordingCsv.ReadReceptions(path))
        {
            cancellation.ThrowIfCancellationRequested();
            Note(report.Anchor, report.Kind == ReceptionKind.Sync ? report.Source : report.Anchor);
            engine.Push(report);
        }

        engine.Flush();
        return engine.Counts;
    });

    public void Differences(string path, string fixesPath, CancellationToken cancellation) => Run(path, fixesPath, onFix =>
    {
        var engine = new DifferenceEngine(_anchors, _options, onFix);
        foreach (var difference in RecordingCsv.ReadDifferences(path))
        {
            cancellation.ThrowIfCancellationRequested();
            Note(difference.AnchorA, difference.AnchorB);
            engine.Push(difference);
        }

        engine.Flush();
        return engine.Counts;
    });

    private static string Named(IEnumerable<string> ids) => string.Join(", ", ids.Take(NamedAtMost).Select(TableReader.Quote));

    private void Run(string path, string fixesPath, Func<Action<Fix>, EngineCounts> run) => FixCsv.Write(fixesPath, write =>
    {
        var doubts = Doubtful.Keys.ToList();
        Counts = run(fix =>
        {
            doubts.ForEach(doubt => Doubtful[doubt] += fix.Doubts.HasFlag(doubt) ? 1 : 0);
            write(fix);
        });
        if (Counts.Fixes == 0)
        {
            throw WhyNoFixes().In(path);
        }
    });

    private void Note(params ReadOnlySpan<string> anchors)
    {
        foreach (string anchor in anchors)
        {
            if (_unknown.Count < NamedAtMost && !_known.Contains(anchor))
            {
                _unknown.Add(anchor);
            }
        }
    }

    private InputException WhyNoFixes() => Counts switch
    {
        { UnknownAnchor: > 0 } => new InputException(
            $"There are no fixes, and {_anchorsPath} lacks {UnknownAnchors}.",
            "List every anchor and the sender of the syncs there, spelled as in the recording."),
        _ when 2 * Counts.Unsynchronized > Counts.Reports =>
            new InputException(
                "There are no fixes, because the anchors' clocks were never synchronized.",
                "Record the syncs too; each anchor needs two or more."),
        _ => new InputException(
            $"There are no fixes, because no {AnchorsNeeded} anchors agreed on a tag's position.",
            "Check that the recording has blinks or differences, in order of arrival, and the anchors' positions and unit."),
    };
}
