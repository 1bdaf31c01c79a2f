using Rtls.External.Results;

namespace Rtls.External.Journals;

internal enum RunState
{
    Started,
    Finished,
    Failed,

    /// <summary>Ended through no fault of the design's, so it does not count as a try.</summary>
    Dropped,
}

/// <summary>A journal's first line.</summary>
/// <param name="Problem">A hash of each part of the problem.</param>
internal sealed record JournalHeader(int Format, Dictionary<string, string>? Problem = null);

/// <summary>Any later line: a run has started or ended.</summary>
/// <param name="Run">Names the run's folder.</param>
/// <param name="Runner">Who has the job.</param>
/// <param name="Job">What that runner needs to find it again.</param>
internal sealed record JournalEntry(int Run, RunState State, double[] Design, bool Coarse, string Runner, string Job)
{
    public double? Seconds { get; init; }

    public string? Failure { get; init; }

    /// <summary>Of a finished run, by the quantity's name.</summary>
    public Dictionary<string, Curve>? Results { get; init; }

    /// <summary>Equal only for the same command on the same design, bit for bit.</summary>
    public static string KeyOf(double[] design, bool coarse) =>
        $"{coarse} {string.Join(' ', design.Select(BitConverter.DoubleToInt64Bits))}";
}
