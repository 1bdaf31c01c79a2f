using System.Net;
using MQTTnet;
using Rtls.Campaigns.Sites;
using Rtls.Firmware.Wire;
using Rtls.Server;

namespace Rtls.Simulation;

/// <summary>The virtual anchors' TCP connections to a broker, one each.</summary>
internal sealed class AnchorClients(IEnumerable<SiteAnchor> anchors) : IDisposable
{
    private readonly Dictionary<ulong, IMqttClient> _clients =
        anchors.ToDictionary(anchor => anchor.Address, _ => new MqttClientFactory().CreateMqttClient());

    public Task ConnectAsync(IPEndPoint broker, CancellationToken cancellation) =>
        Task.WhenAll(_clients.Select(client => client.Value.OpenAsync(broker, Topics.Id(client.Key), cancellation)));

    public Task PublishAsync(Publication publication, CancellationToken cancellation) =>
        _clients[publication.Address]
            .PublishBinaryAsync(publication.Topic, publication.Payload, cancellationToken: cancellation);

    public void Dispose()
    {
        foreach (var client in _clients.Values)
        {
            client.Dispose();
        }
    }
}
