using System.CommandLine;
using Rtls.Optimization;

namespace Rtls.Cli.Commands;

/// <summary>The options that choose an optimization's method, seed and budgets.</summary>
internal sealed class SearchOptions(int leastSimulations)
{
    public Option<string> Method { get; } = new Option<string>("--method")
    {
        Description = string.Join('\n', Optimizer.Methods.Select(method => $"{method.Name}: {method.Description}")),
        HelpName = "name",
        DefaultValueFactory = _ => Optimizer.Auto,
    }.AcceptOnlyFromAmong([.. Optimizer.Methods.Select(method => method.Name)]);

    public Option<int?> Seed { get; } =
        NumberOption.Whole("--seed", 0, int.MaxValue, "For the methods that draw random numbers.");

    public Option<int?> MaxSimulations { get; } =
        NumberOption.Whole("--max-simulations", leastSimulations, 1_000_000, "Every run counts, of any fidelity.");

    public Option<double?> MaxMinutes { get; } =
        NumberOption.Create("--max-minutes", "minutes", 0.001, 500_000, "No search step starts after this long.");

    public void AddTo(Command command) => Array.ForEach<Option>([Method, Seed, MaxSimulations, MaxMinutes], command.Add);
}
