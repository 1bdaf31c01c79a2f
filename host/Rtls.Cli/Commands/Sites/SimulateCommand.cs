using System.CommandLine;
using Rtls.Simulation.Live;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Sites;

/// <summary><c>rtls simulate</c>.</summary>
internal sealed class SimulateCommand(Terminal terminal)
{
    private readonly SiteArgument _site = new();
    private readonly Option<string[]> _at = new("--at")
    {
        Description = "Stand the tags at this [[point]], or if repeated, at these in turn. Otherwise they walk.",
        HelpName = "point",
    };
    private readonly Option<double?> _speed =
        NumberOption.Create("--speed", "times", 1, 1000, "How much faster than real time to run. [default: 1]");
    private readonly Option<double?> _seconds =
        NumberOption.Create("--seconds", "seconds", 0.1, 1e9, "Stop after this much simulated time. Otherwise Ctrl+C stops.");
    private readonly Option<int?> _seed = NumberOption.Seed("Sets clocks, noise and paths. Otherwise each run differs.");
    private readonly Option<int?> _mqttPort = NumberOption.Port("--mqtt-port", 1, "The broker's port, in place of the site's.");
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "simulate", "Play a site's anchors and tags to its broker, for 'rtls serve' to locate.", "rtls simulate site.toml")
        {
            _site, _at, _speed, _seconds, _seed, _mqttPort, _json,
        };
        command.SetAction((parsed, stop) => _site.WithAsync(parsed, site => RunAsync(site, parsed, stop)));
        return command;
    }

    private async Task RunAsync(Site site, ParseResult parsed, CancellationToken stop)
    {
        int seed = parsed.GetValue(_seed) ?? Random.Shared.Next();
        var simulation = new LiveSimulation(site, parsed.GetValue(_at) ?? [], new Random(seed));
        await using (var uplinks = new AnchorUplinks(site))
        {
            await uplinks.OpenAsync(parsed.GetValue(_mqttPort), stop);
            terminal.Error.WriteLine($"Sending simulated reports of {site.Id} to {uplinks.Url}.");
            await PlayAsync(simulation, uplinks, parsed, stop);
        }

        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(
                new { Simulated = true, Seed = seed, Seconds = simulation.NowS, Reports = simulation.Sent, simulation.Unsent });
        }
        else
        {
            terminal.Out.WriteLine($"Sent {simulation.Sent} simulated reports in {simulation.NowS:F1} s (seed {seed}).");
        }

        if (simulation.Unsent > 0)
        {
            terminal.Warn($"{simulation.Unsent} reports found the broker out of reach.");
        }
    }

    private async Task PlayAsync(LiveSimulation simulation, AnchorUplinks uplinks, ParseResult parsed, CancellationToken stop)
    {
        using var line = new StatusLine(terminal);
        try
        {
            await simulation.RunAsync(
                uplinks, parsed.GetValue(_speed) ?? 1, parsed.GetValue(_seconds) ?? double.PositiveInfinity,
                () => line.Show($"{simulation.NowS:F0} s simulated, {simulation.Sent} reports sent, {simulation.Unsent} not"),
                stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // That is how a run with no end is meant to end.
        }
    }
}
