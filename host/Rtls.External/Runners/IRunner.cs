namespace Rtls.External.Runners;

/// <summary>Starts commands as jobs that outlive this process, and finds them again by a name that can be stored.</summary>
internal interface IRunner
{
    /// <summary>How the journal names this runner.</summary>
    string Name { get; }

    /// <summary>Runs the same command in each folder, and does not wait.</summary>
    /// <param name="record">Gets each folder's index and job before the command can begin.</param>
    void Start(IReadOnlyList<RunFolder> folders, IReadOnlyList<string> command, Action<int, string> record);

    /// <summary>Null while the job may yet leave an exit status; otherwise a sentence on how it went.</summary>
    string? WhyGone(string job);

    /// <summary>Ends a job with every process that it started.</summary>
    /// <exception cref="IOException">The job may still be running.</exception>
    void Cancel(string job);
}
