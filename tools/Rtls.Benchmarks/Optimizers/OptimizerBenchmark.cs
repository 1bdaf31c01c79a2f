using MathNet.Numerics.Statistics;
using Rtls.Optimization;

namespace Rtls.Benchmarks.Optimizers;

/// <summary>Every method and every peer, from the same ten starts, with the same noise and the same budget.</summary>
internal static class OptimizerBenchmark
{
    private const int Starts = 10;

    // A run succeeds if it comes this near the best design of any run without noise, or this near a function's zero.
    private const double MatchingSlackDb = 0.5;
    private const double FunctionSlack = 0.1;

    private const string AutoWithLowFidelity = "auto + low fidelity";

    /// <param name="names">Only problems whose names start with one of these, if there are any.</param>
    public static void Run(string[] names)
    {
        bool IsWanted(Subject subject) =>
            names.Length == 0 || names.Any(name => subject.Name.StartsWith(name, StringComparison.Ordinal));
        using var peers = new PeerProcess();
        Console.WriteLine("| Problem | Method | Median result | Median cost | Successes | Expected cost |");
        foreach (var (clean, noisy) in Microstrip.All(noisy: false).Zip(Microstrip.All(noisy: true))
            .Where(p => IsWanted(p.First)))
        {
            var runs = RunAll(clean, peers);
            double goalDb = runs.Values.Min(outcomes => outcomes.Min(outcome => outcome.Quality)) + MatchingSlackDb;
            Print(clean, runs, goalDb);
            Print(noisy, RunAll(noisy, peers), goalDb);
        }

        foreach (var function in Subject.Functions(3).Concat(Subject.Functions(9)).Where(IsWanted))
        {
            Print(function, RunAll(function, peers), FunctionSlack);
        }
    }

    private static Dictionary<string, Outcome[]> RunAll(Subject subject, PeerProcess peers)
    {
        Outcome[] Each(Func<int, Outcome> run) => [.. Enumerable.Range(0, Starts).Select(run)];
        Dictionary<string, Outcome[]> runs = [];
        void Add(string label, string method, Problem? problem)
        {
            if (problem is not null)
            {
                runs[label] = Each(seed => Run(subject, problem, method, seed));
            }
        }

        // On responses alone, auto is response-model.
        Add(Optimizer.Auto, Optimizer.Auto, subject.BlackBox);
        Add(AutoWithLowFidelity, Optimizer.Auto, Offering(subject, Need.LowFidelity));
        foreach (var method in MethodTable.All.Where(method => method.Name != MethodTable.Pick(subject.BlackBox).Name))
        {
            Add(method.Name, method.Name, Offering(subject, method.Needs));
        }

        Array.ForEach(peers.Methods(subject), method => runs[method] = Each(seed => peers.Run(subject, method, seed)));
        return runs;
    }

    /// <summary>The problem with what a method needs and no more, or null if it cannot be had.</summary>
    private static Problem? Offering(Subject subject, Need need) => need switch
    {
        Need.Jacobian => subject.BlackBox with { Model = new DifferentiableFormula(subject) },
        Need.Steps => subject.BlackBox with
        {
            Parameters = [.. subject.Parameters.Select(p => p with { DifferenceStep = 0.05 * p.Range })],
        },
        Need.LowFidelity => subject.LowFidelity is { } low ? subject.BlackBox with { LowFidelityModel = new Formula(low) } : null,
        Need.Resonances => subject.Resonances is null ? null : subject.BlackBox with { Resonances = subject.Resonances },
        _ => subject.BlackBox,
    };

    private static Outcome Run(Subject subject, Problem problem, string method, int seed)
    {
        var outcome = new Outcome(subject);
        var options = new OptimizerOptions
        {
            Method = method,
            Seed = seed,
            MaxSimulations = subject.Budget,
            Progress = run => outcome.Note(run.Design, run.Responses, run.IsLowFidelity),
        };
        Optimizer.Minimize(problem, subject.Start(seed), options, CancellationToken.None);
        return outcome;
    }

    private static void Print(Subject subject, Dictionary<string, Outcome[]> runs, double goal)
    {
        Console.WriteLine($"| {subject.Name} | (success) | {goal:G4} | | | |");
        foreach (var (method, outcomes) in runs)
        {
            Console.WriteLine($"| {subject.Name} | {method} | {outcomes.Select(outcome => outcome.Quality).Median():G4} | "
                + $"{outcomes.Select(outcome => outcome.Cost).Median():F0} | {Outcome.Successes(outcomes, goal)} | "
                + $"{Outcome.ExpectedCost(outcomes, goal):F0} |");
        }
    }
}
