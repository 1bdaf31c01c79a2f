using System.CommandLine;
using Rtls.Firmware.Settings;
using Rtls.Provisioning.Remote;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Firmware;

/// <summary><c>rtls firmware status</c>.</summary>
internal static class FirmwareStatusCommand
{
    private const double DefaultWaitS = 2;

    public static Command Create(Terminal terminal)
    {
        var path = new SiteArgument();
        var wait = NumberOption.Create(
            "--wait", "seconds", 0, 3600, $"How long to wait for boards that the broker has not seen. [default: {DefaultWaitS}]");
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "status", "Show which of a site's boards are alive.", "rtls firmware status site.toml") { path, wait, json };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (site, opened) = path.With(parsed, read => (read, new Fleet(read)));
            using var fleet = opened;
            await fleet.OpenAsync(site.Nodes, TimeSpan.FromSeconds(parsed.GetValue(wait) ?? DefaultWaitS), cancellation);
            var listed = fleet.States.Where(state => state.Node is not null).ToList();
            int online = listed.Count(state => state.Presence == Presence.Online);
            if (parsed.GetValue(json))
            {
                var boards = fleet.States.Select(state => ToJson(site, state));
                terminal.WriteJson(new { Site = site.Id, Online = online, Expected = listed.Count, Boards = boards });
                return;
            }

            TextTable.PrintText(terminal.Out, [Headings, .. fleet.States.Select(state => Row(site, state))]);
            terminal.Out.WriteLine($"{online} of {listed.Count} online.");
        });
        return command;
    }

    private static string[] Headings => ["name", "address", "state", "role", "up", "heard", "dropped", "errors", "sent", ""];

    private static string Word(Presence presence) => presence.ToString().ToLowerInvariant();

    private static string[] Row(Site site, NodeState state)
    {
        string[] live = state.Status is { } s
            ? [Names.Of(s.Role), Uptime(s.UptimeS), $"{s.Heard}", $"{s.Dropped}", $"{s.ReceiveErrors}", $"{s.Sent}"]
            : ["", "", "", "", "", ""];
        return [state.Node?.Name ?? "?", state.Id, Word(state.Presence), .. live, string.Join("; ", state.Problems(site))];
    }

    private static string Uptime(long seconds) => seconds switch
    {
        < 120 => $"{seconds} s",
        < 2 * 3600 => $"{seconds / 60} min",
        < 48 * 3600 => $"{seconds / 3600} h",
        _ => $"{seconds / (24 * 3600)} d",
    };

    private static object ToJson(Site site, NodeState state) => new
    {
        state.Node?.Name,
        Address = state.Id,
        State = Word(state.Presence),
        Problems = state.Problems(site),
        Status = state.Status is not { } s ? null : new
        {
            Role = Names.Of(s.Role),
            Chip = s.Chip.Name,
            s.Channel,
            s.AntennaDelayTicks,
            s.BootId,
            s.UptimeS,
            s.RadioFault,
            s.SendingSyncs,
            s.Heard,
            s.Reported,
            s.Queued,
            s.Dropped,
            s.Foreign,
            s.ReceiveErrors,
            s.Sent,
            s.LateSends,
            s.RadioRestarts,
            s.Connections,
        },
    };
}
