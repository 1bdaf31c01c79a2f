using System.Security.Cryptography;
using System.Text.Json;
using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Goals;

namespace Rtls.External.Problems;

/// <summary>Where S11 should dip, and the band in which to look for the dips of a poor design.</summary>
internal sealed record ResonanceTargets(IReadOnlyList<double> TargetsHz, FrequencyBand Sweep);

/// <summary>A problem file: what may change, what simulates it, and what is wanted.</summary>
internal sealed class ProblemFile
{
    private const int Format = 1;

    private static readonly string[] OwnSlurmOptions = ["--array", "--chdir", "--job-name", "--requeue", "--wait", "--wrap"];

    private ProblemFile(string path, TomlTable root)
    {
        FilePath = path;
        Parameters = new ParameterSet(root["parameters"].AsTable());
        Simulator = new SimulatorSetup(root["simulator"].AsTable(), Path.GetDirectoryName(Path.GetFullPath(path))!, Parameters);
        Goals = ProblemGoal.ReadAll(root, Simulator.Results);
        Resonances = root.Find("resonances") is { } resonances ? ReadResonances(resonances.AsTable()) : null;
        var slurm = root.Find("slurm")?.AsTable().AllowOnly("options");
        SlurmOptions = [.. slurm?["options"].AsArray().Select(ReadSlurmOption) ?? []];
    }

    public string FilePath { get; }

    public ParameterSet Parameters { get; }

    public SimulatorSetup Simulator { get; }

    public IReadOnlyList<ProblemGoal> Goals { get; }

    public ResonanceTargets? Resonances { get; }

    public IReadOnlyList<string> SlurmOptions { get; }

    public static ProblemFile Load(string path)
    {
        var root = TomlFile.Read(path);
        root.RequireFormat(Format);
        return new ProblemFile(path, root.AllowOnly("format", "parameters", "simulator", "goal", "resonances", "slurm"));
    }

    /// <summary>
    /// A hash of each part that decides the results, under a name that a message can use. Comments, layout, time limits and
    /// the cluster's options are left out. Journals hold these hashes, so what goes into them must not change.
    /// </summary>
    public Dictionary<string, string> Fingerprint()
    {
        var bounds = Parameters.All.Select((p, i) => new object?[] { p.Name, Parameters.Start[i], p.Lower, p.Upper });
        var goals = Goals.Select(g =>
            new object?[] { g.Measure, g.Bands.Select(Ends), g.IsLowerBetter, g.Limit }.Concat(Options(g)));
        Dictionary<string, string> parts = new()
        {
            ["[parameters]"] = Hash(bounds),
            ["[[goal]]"] = Hash(goals),
            ["[resonances]"] = Hash(Resonances is null ? [] : Resonances.TargetsHz.Concat(Ends(Resonances.Sweep))),
            ["[simulator]"] = Hash(Simulator.AsWritten),
        };
        return parts.Concat(Simulator.Inputs.Hashes).ToDictionary();

        // Left out where they are the usual ones, since journals hold hashes that were made without them.
        static object?[] Options(ProblemGoal goal) =>
            goal is { Weight: GoalTable.UsualWeight, Frequencies.Points: null } ? [] : [goal.Weight, goal.Frequencies.Points];
        static double[] Ends(FrequencyBand band) => [band.LowHz, band.HighHz];
        static string Hash(object part) => Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(part)));
    }

    private static ResonanceTargets ReadResonances(TomlTable table)
    {
        var sweep = FrequencyBand.Read(table.AllowOnly("targets", "sweep")["sweep"]);
        double[] targetsHz = [.. table["targets"].AsArray().Select(target => target.Parse(Frequency.Parse)).Distinct().Order()];
        return targetsHz.Length > 0 && targetsHz[0] > sweep.LowHz && targetsHz[^1] < sweep.HighHz
            ? new ResonanceTargets(targetsHz, sweep)
            : throw table["targets"].Error($"The targets must lie inside the sweep, {sweep}.", "Give one, or widen the sweep.");
    }

    private static string ReadSlurmOption(TomlValue value)
    {
        string option = SimulatorSetup.ReadWord(value), name = option.Split('=')[0];
        if (name is not ['-', '-', _, ..] || name.Contains(' '))
        {
            throw value.Error("This is not one of sbatch's long options.", "Write each like \"--partition=short\".");
        }

        return OwnSlurmOptions.Contains(name) ? throw value.Error($"rtls decides {name} itself.", "Remove it.") : option;
    }
}
