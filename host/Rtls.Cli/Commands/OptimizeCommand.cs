using System.CommandLine;
using System.Text.Json;
using Rtls.External;
using Rtls.External.Journals;
using Rtls.External.Problems;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls optimize</c>.</summary>
internal sealed class OptimizeCommand(Terminal terminal)
{
    private const int DefaultSimulations = 200;
    private const int DefaultSlurmJobs = 100;
    private const string SummaryName = "summary.json";

    private readonly Argument<string> _problem = new("PROBLEM") { Description = "The parameters, goals and command, in TOML." };
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where the journal and the runs go. The same folder again resumes.",
        HelpName = "folder",
        Required = true,
    };

    private readonly SearchOptions _search =
        new(1, $"The budget, with the runs before a resume. [default: {DefaultSimulations}]");

    private readonly Option<int?> _parallel = NumberOption.Whole(
        "--parallel", 1, 1000, $"The most runs at once. [default: one for each core, or {DefaultSlurmJobs} with --slurm]");

    private readonly Option<bool> _slurm = new("--slurm") { Description = "Submit the runs as Slurm job arrays." };
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new OptimizeCommand(terminal).Build();

    private static object Summary(ProblemFile problem, ExternalResult result) => new
    {
        Format = 1,
        Parameters = problem.Parameters.ToJson(result.Search.Best.Design),
        Goals = result.Goals.Select(g => new
        {
            g.Goal.Measure,
            g.Start,
            g.Best,
            AtMost = g.Goal.IsLowerBetter ? g.Goal.Limit : null,
            AtLeast = g.Goal.IsLowerBetter ? null : g.Goal.Limit,
        }),
        result.MeetsLimits,
        result.Search.Method,
        StopReason = JsonNamingPolicy.SnakeCaseLower.ConvertName(result.Search.StopReason.ToString()),
        result.Search.Simulations,
        result.RunsStarted,
        result.BestFolder,
        result.Failures,
        Simulated = true,
    };

    private static string Shown(FrequencyBand band) => band.IsSingle ? Frequency.Format(band.LowHz) : band.ToString();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("optimize", "Optimize a model of any outside simulator.",
            "rtls optimize examples/openems/problem.toml --out out/patch")
        {
            _problem, _out, _parallel, _slurm, _overwrite, _json,
        };
        _search.AddTo(command);
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var problem = ProblemFile.Load(parsed.GetRequiredValue(_problem));
        var result = Optimize(problem, parsed, cancellation);
        if (result.Search.StopReason == StopReason.Cancelled)
        {
            terminal.Error.WriteLine($"The best design so far is in {result.BestFolder}. The same command goes on from here.");
            throw new OperationCanceledException(cancellation);
        }

        if (!result.MeetsLimits)
        {
            terminal.Warn(result.Search.IsFeasible
                ? "The design misses a limit between the frequencies that were searched. Give that goal more points."
                : "The design does not meet all its limits. Allow more simulations, widen the bounds or ease a limit.");
        }

        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(Summary(problem, result));
        }
        else
        {
            Print(problem, result);
        }
    }

    private ExternalResult Optimize(ProblemFile problem, ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(_out);
        bool useSlurm = parsed.GetValue(_slurm);
        var search = new OptimizerOptions
        {
            Method = parsed.GetRequiredValue(_search.Method),
            Seed = parsed.GetValue(_search.Seed) ?? 0,
            MaxSimulations = parsed.GetValue(_search.MaxSimulations) ?? DefaultSimulations,
            MaxTime = _search.MaxTime(parsed),
        };
        using var results = _overwrite.Begin(terminal, parsed, problem.FilePath);

        // Without a journal, files of these names are not from the run that this one resumes.
        if (!File.Exists(Path.Combine(folder, Journal.FileName)))
        {
            string[] paths = [Path.Combine(folder, SummaryName), Path.Combine(folder, ExternalOptimizer.HistoryName)];
            Array.ForEach(Array.FindAll(paths, File.Exists), results.AddFile);
        }

        using var status = new StatusLine(terminal, "simulating the start");
        int parallel = parsed.GetValue(_parallel) ?? (useSlurm ? DefaultSlurmJobs : Environment.ProcessorCount);
        var options = new ExternalOptions(search, parallel, useSlurm)
        {
            Warn = terminal.Warn,
            Tell = terminal.Error.WriteLine,
            Progress = (number, values) => status.Show($"simulation {number}: "
                + (values is null ? "failed" : string.Join(", ", problem.Goals.Zip(values, (g, v) => $"{g.Measure} {v:G5}")))),
        };
        void Save(ExternalResult result) =>
            AtomicFile.Write(Path.Combine(folder, SummaryName), $"{Terminal.ToJson(Summary(problem, result))}\n");
        return ExternalOptimizer.Optimize(problem, folder, options, Save, cancellation);
    }

    private void Print(ProblemFile problem, ExternalResult result)
    {
        var search = result.Search;
        string ending = search.StopReason is StopReason.SimulationBudget or StopReason.TimeBudget
            ? "The budget is spent; a larger one goes on from here."
            : "The method has converged.";
        terminal.Out.WriteLine($"Simulations by {search.Method}: {search.Simulations}. {ending}");
        terminal.Out.WriteLine("Simulated, from the start to the best design:");
        foreach (var (goal, start, best) in result.Goals)
        {
            string bands = goal.Bands.Count > 0 ? $", {string.Join(" and ", goal.Bands.Select(Shown))}" : "";
            string limit = goal.Limit is null ? "" : $" (at {(goal.IsLowerBetter ? "most" : "least")} {goal.Limit})";
            terminal.Out.WriteLine($"  {goal.Measure}{bands}: {start:G5} -> {best:G5}{limit}");
        }

        foreach (var (parameter, start, best) in problem.Parameters.All.Zip(problem.Parameters.Start, search.Best.Design))
        {
            terminal.Out.WriteLine($"  {parameter.Name}: {start:G6} -> {best:G6}");
        }

        if (result.Failures is [.., var last])
        {
            terminal.Out.WriteLine($"Failed runs: {result.Failures.Count}, listed in {SummaryName}. The last log: {last.Log}");
        }

        terminal.Out.WriteLine($"The best design's files: {result.BestFolder}");
    }
}
