using System.Net;
using MQTTnet;
using MQTTnet.Formatter;
using Rtls.Provisioning.Remote;
using Rtls.Server;
using Rtls.Server.Mqtt;
using Rtls.Sites;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Server;

/// <summary>An embedded broker that asks for no logins, and clients of it.</summary>
internal static class Loopback
{
    private static Site Site => SiteFileTests.PaperRoom;

    public static Task<EmbeddedBroker> StartBrokerAsync(int port = 0) =>
        EmbeddedBroker.StartAsync(Site, port, _ => { }, new BrokerCounts());

    public static async Task<BrokerLink> SubscribeAsync(this EmbeddedBroker broker, string filter)
    {
        var link = new BrokerLink(Site.BrokerFromHere(broker.EndPoint.Port));
        await link.OpenAsync(filter, TestContext.Current.CancellationToken);
        return link;
    }

    /// <summary>With MQTT 3.1.1, as the boards do.</summary>
    public static async Task OpenAsync(this IMqttClient client, IPEndPoint broker, string id, CancellationToken cancellation)
    {
        var options = new MqttClientOptionsBuilder()
            .WithEndPoint(broker).WithClientId(id).WithProtocolVersion(MqttProtocolVersion.V311);
        Assert.Equal(MqttClientConnectResultCode.Success, (await client.ConnectAsync(options.Build(), cancellation)).ResultCode);
    }
}
