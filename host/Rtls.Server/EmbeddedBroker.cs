using System.Net;
using MQTTnet.Server;

namespace Rtls.Server;

/// <summary>An MQTT broker inside this process. It asks for no credentials, so it listens on loopback alone.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    private readonly MqttServer _server;

    private EmbeddedBroker(MqttServer server, int port) =>
        (_server, EndPoint) = (server, new IPEndPoint(IPAddress.Loopback, port));

    public IPEndPoint EndPoint { get; }

    /// <param name="port">Zero lets the system choose a free one.</param>
    public static async Task<EmbeddedBroker> StartAsync(int port = 0)
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(options);
        try
        {
            await server.StartAsync();
        }
        catch
        {
            server.Dispose();
            throw;
        }

        // MQTTnet writes the port that it has bound back into the options, so nobody can take it in between.
        return new EmbeddedBroker(server, options.DefaultEndpointOptions.Port);
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }
}
