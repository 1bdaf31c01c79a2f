using System.CommandLine;
using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Storing;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Server;
using Rtls.Workflows;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls campaign run</c>.</summary>
internal sealed class RunCommand(Terminal terminal)
{
    private readonly Argument<string> _plan =
        new("PLAN") { Description = "TOML that names the site, points, tags and antennas." };
    private readonly Option<string> _name = new("--name") { Description = "The campaign's name, in place of the plan's." };
    private readonly Option<string[]> _redo = new("--redo") { Description = "Measure this point again.", HelpName = "point" };
    private readonly Option<bool> _join = new("--join") { Description = "Use the broker of a running 'rtls serve'." };
    private readonly Option<int?> _mqttPort = NumberOption.Port("--mqtt-port", 0, "The broker's port, in place of the site's.");
    private readonly Option<bool> _simulate = new("--simulate") { Description = "Walk it in the virtual site, unattended." };
    private readonly Option<int?> _seed = NumberOption.Seed("The simulation's seed, in place of the plan's.");
    private readonly Option<string> _mesh = MeshOption.Create("fine");
    private readonly StoreOption _store = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new RunCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("run", "Guide you from point to point, and measure. Run it again to resume.",
            "rtls campaign run examples/campaign/stock.toml --simulate")
        {
            _plan, _name, _redo, _join, _mqttPort, _simulate, _seed, _mesh, _store, _json,
        };
        command.Validators.Add(result =>
        {
            bool Given(Option option) => result.GetResult(option) is { Implicit: false };
            if (Given(_simulate) ? Given(_join) || Given(_mqttPort) : Given(_seed) || Given(_mesh))
            {
                result.AddError("--seed and --mesh go with --simulate; --join and --mqtt-port go without it.");
            }
        });
        command.SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), cancellation));
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = PlanFile.Read(parsed.GetRequiredValue(_plan));
        plan = plan with { Simulation = plan.Simulation with { Seed = parsed.GetValue(_seed) ?? plan.Simulation.Seed } };
        string path = _store.Folder(parsed).StorePath(parsed.GetValue(_name) ?? plan.Name);
        using var store = new GrowingCampaign(path, plan.Setup);
        var walk = new CampaignWalk(plan, store.Takes(), store.Save);
        foreach (string point in (parsed.GetValue(_redo) ?? []).Reverse().Where(point => !walk.Redo(point)))
        {
            throw new InputException(
                $"No point '{Spelling.Excerpt(point)}' has been measured.",
                Spelling.Suggest(point, walk.Takes.Keys.Select(stand => stand.Point).Distinct()), path);
        }

        if (walk.Takes.Count > 0)
        {
            terminal.Error.WriteLine($"{path} has {walk.Takes.Count} of {walk.Total} stands already.");
        }

        if (!parsed.GetValue(_simulate) && walk.Takes.Values.Any(take => take.Simulated))
        {
            terminal.Warn("They are simulated. To measure with real anchors, give --name another name.");
        }

        if (walk.Left > 0 && parsed.GetValue(_simulate))
        {
            Simulate(parsed, plan, walk, path, cancellation);
        }
        else if (walk.Left > 0)
        {
            var options = new FeedOptions { Join = parsed.GetValue(_join), MqttPort = parsed.GetValue(_mqttPort) };
            await using var feed = await SiteFeed.OpenAsync(plan.Site, options, cancellation);
            new TerminalGuide(terminal, walk, feed).Lead(cancellation);
        }

        if (walk.Takes.Count < walk.Total)
        {
            terminal.Error.WriteLine($"{walk.Total - walk.Takes.Count} stands are left. The same command goes on with them.");
        }

        MetricsOutput.Report(terminal, parsed.GetValue(_json), path, Campaign.Of(plan.Setup, walk.Takes.Values));
    }

    private void Simulate(ParseResult parsed, CampaignPlan plan, CampaignWalk walk, string path, CancellationToken cancellation)
    {
        if (walk.Takes.Values.Any(take => !take.Simulated))
        {
            throw new InputException("A simulation would spoil this measured campaign.", "Give --name another name.", path);
        }

        using var status = new StatusLine(terminal);
        var campaign = new VirtualCampaign(plan, walk, status.Narrator);
        var fidelity = MeshOption.Parse(parsed.GetRequiredValue(_mesh));
        campaign.Run(new SolvedAntennas(plan, fidelity, status.Narrator, cancellation).Equip(), cancellation);
    }
}
