using System.Net;
using MQTTnet;
using MQTTnet.Formatter;

namespace Rtls.Server;

internal static class MqttConnection
{
    /// <summary>Connects with MQTT 3.1.1, which the boards speak and every broker accepts.</summary>
    public static async Task OpenAsync(
        this IMqttClient client, IPEndPoint broker, string clientId, CancellationToken cancellation)
    {
        var options = new MqttClientOptionsBuilder()
            .WithEndPoint(broker)
            .WithClientId(clientId)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .Build();
        try
        {
            var result = await client.ConnectAsync(options, cancellation);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new IOException($"The MQTT broker at {broker} refused the connection: {result.ResultCode}.");
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // MQTTnet can wrap a cancellation in an exception of its own.
            throw new OperationCanceledException(cancellation);
        }
    }
}
