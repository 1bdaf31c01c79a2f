using System.Diagnostics;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Provisioning.Remote;

internal enum Order
{
    Identify,
    Reboot,

    /// <summary>Take the role, channel, antenna delay and periods that the site file now gives.</summary>
    Configure,
}

/// <param name="Failure">Null if the board has obeyed.</param>
internal sealed record Outcome(SiteNode Node, string? Failure);

/// <summary>A site's boards, as seen and commanded through its broker.</summary>
internal sealed class Fleet : IDisposable
{
    private const int MostStrangers = 100;

    // MQTT does not say when the retained messages are over, but they come in one burst.
    private static readonly TimeSpan EndOfBurst = TimeSpan.FromMilliseconds(250);

    private readonly Site _site;
    private readonly BrokerLink _link;
    private readonly OrderedDictionary<string, NodeState> _states = [];
    private readonly int _mostStates;

    public Fleet(Site site)
    {
        (_site, _link) = (site, new BrokerLink(site.RequireBroker()));
        foreach (var node in site.Nodes.Where(node => node.UsesWifi()))
        {
            _states[Topics.Id(node.Address)] = new NodeState(Topics.Id(node.Address), node);
        }

        _mostStates = _states.Count + MostStrangers;
    }

    /// <summary>The site's boards that use Wi-Fi, in the file's order, and then any others that have a status.</summary>
    public IReadOnlyList<NodeState> States => _states.Values;

    /// <summary>Gathers statuses until every one of <paramref name="awaited"/> has one, or the time is up.</summary>
    public async Task OpenAsync(IEnumerable<SiteNode> awaited, TimeSpan wait, CancellationToken cancellation)
    {
        await _link.OpenAsync(Topics.Status(_site.Id, "+"), cancellation);
        var nodes = awaited.Where(node => node.UsesWifi()).ToList();
        await ListenAsync(() => nodes.All(node => StateOf(node).Presence != Presence.Unseen), wait, cancellation);
        await ListenAsync(() => false, EndOfBurst, cancellation);
    }

    /// <summary>Sends an order to those of the nodes that are online, and waits for each to answer.</summary>
    public async Task<IReadOnlyList<Outcome>> SendAsync(
        Order order, IReadOnlyList<SiteNode> nodes, TimeSpan wait, CancellationToken cancellation)
    {
        string id = $"{Guid.NewGuid():N}"[..8];
        var outcomes = nodes.Where(node => !node.UsesWifi() || StateOf(node).Status is null).ToDictionary(
            node => node, node => new Outcome(node, node.UsesWifi() ? "is not online" : "stays off the network"));
        var bootIds = nodes.Except(outcomes.Keys).ToDictionary(node => node, node => StateOf(node).Status!.BootId);
        foreach (var node in bootIds.Keys)
        {
            await _link.PublishAsync(Topics.Command(_site.Id, StateOf(node).Id), Compose(order, id, node), cancellation);
        }

        await ListenAsync(AllAnswered, wait, cancellation);
        return [.. nodes.Select(node => outcomes.GetValueOrDefault(node) ?? new Outcome(node, "did not answer"))];

        bool AllAnswered()
        {
            foreach (var (node, bootId) in bootIds)
            {
                if (Answer(order, id, bootId, StateOf(node)) is { } outcome)
                {
                    outcomes.TryAdd(node, outcome);
                }
            }

            return outcomes.Count == nodes.Count;
        }
    }

    public void Dispose() => _link.Dispose();

    private NodeState StateOf(SiteNode node) => _states[Topics.Id(node.Address)];

    private byte[] Compose(Order order, string id, SiteNode node)
    {
        var wanted = _site.Behaviour(node, StateOf(node).Status!.Chip);
        return order switch
        {
            Order.Identify => Commands.Identify(id),
            Order.Reboot => Commands.Reboot(id),
            _ => Commands.Configure(id, string.Concat(
                Fields.Line("role", Names.Of(wanted.Role)), Fields.Line("channel", wanted.Channel),
                Fields.Line("antenna_delay_ticks", wanted.AntennaDelayTicks),
                Fields.Line("blink_period_ms", wanted.BlinkPeriodMs), Fields.Line("sync_period_ms", wanted.SyncPeriodMs))),
        };
    }

    /// <summary>A board's last status before a reboot can be lost, so coming back as ordered is an answer too.</summary>
    private Outcome? Answer(Order order, string id, uint bootId, NodeState state) => state.Status switch
    {
        null => null,
        { CommandError: not "" and var error } status when status.CommandId == id => new(state.Node!, $"refused: {error}"),
        var status when status.CommandId == id => new(state.Node!, null),
        var status when status.BootId == bootId || order == Order.Identify => null,
        _ => order == Order.Reboot || !state.Differences(_site).Any() ? new(state.Node!, null) : null,
    };

    private async Task ListenAsync(Func<bool> isEnough, TimeSpan wait, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        while (!isEnough() && wait - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } left
            && await _link.ReceiveAsync(left, cancellation) is { } message)
        {
            // Anybody may publish here, so only what looks like an address is shown, and only so many.
            if (message.Topic.Split('/') is [.., { Length: 16 } id, _] && id.All(char.IsAsciiHexDigitUpper)
                && (_states.ContainsKey(id) || _states.Count < _mostStates))
            {
                var state = _states.GetValueOrDefault(id)
                    ?? new NodeState(id, _site.Nodes.FirstOrDefault(node => Topics.Id(node.Address) == id));
                _states[id] = state.After(message.Payload);
            }
        }
    }
}
