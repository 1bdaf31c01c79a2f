using System.Buffers;
using System.Net;
using System.Net.Security;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;
using Rtls.Files;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Server;

/// <summary>An MQTT broker inside this process.</summary>
internal sealed class EmbeddedBroker : IBroker
{
    /// <summary>For each subscriber. One that falls further behind loses the oldest.</summary>
    private const int MostWaiting = 50_000;

    private readonly MqttServer _server;
    private readonly BrokerListener _listener;
    private readonly BrokerCounts _counts;
    private readonly string _scheme;

    private EmbeddedBroker(IPEndPoint endPoint, SslStreamCertificateContext? certificate, BrokerCounts counts)
    {
        var options = new MqttServerOptions
        {
            MaxPendingMessagesPerClient = MostWaiting,
            DefaultCommunicationTimeout = BrokerListener.Patience,
        };
        (_listener, _counts) = (new BrokerListener(endPoint, certificate, counts), counts);
        _scheme = certificate is null ? "mqtt" : "mqtts";
        _server = new MqttServerFactory().CreateMqttServer(options, [_listener]);
    }

    public IPEndPoint EndPoint => _listener.EndPoint;

    public string Url => $"{_scheme}://{EndPoint}";

    public string? Problem => null;

    /// <summary>With the site's address, logins and certificate. All are checked before anything listens.</summary>
    /// <param name="port">Zero lets the system choose a free one.</param>
    /// <param name="onMessage">Gets every message that a client was allowed to publish, on that client's thread.</param>
    public static Task<EmbeddedBroker> StartAsync(Site site, int port, Action<BrokerMessage> onMessage, BrokerCounts counts)
    {
        var rules = new BrokerRules(site);
        var broker = new EmbeddedBroker(new IPEndPoint(site.Service.Listen, port), CertificateOf(site), counts);
        broker._server.ValidatingConnectionAsync += login => broker.Admit(login, rules);
        broker._server.InterceptingPublishAsync += publication => broker.Pass(publication, onMessage);
        broker._server.InterceptingSubscriptionAsync += broker.Grant;
        broker._server.QueuedApplicationMessageOverwrittenAsync += _ =>
        {
            counts.Overwritten.Add();
            return Task.CompletedTask;
        };
        return broker.ListenAsync();
    }

    /// <returns>Null if the site's boards do not use TLS.</returns>
    public static SslStreamCertificateContext? CertificateOf(Site site) =>
        site.Broker?.CaFile is null ? null : Listening.Certificate(site.Service) ?? throw new InputException(
            "[broker] has a ca_file, so boards expect TLS, and the embedded broker has no certificate.",
            "Add certificate_file and key_file to [service]; or outside = true to [broker], if another program is the broker.");

    public async Task<bool> TryPublishAsync(string topic, byte[] payload, CancellationToken cancellation)
    {
        var message = new MqttApplicationMessage { Topic = topic, PayloadSegment = payload };
        await _server.InjectApplicationMessage(new InjectedMqttApplicationMessage(message), cancellation);
        return true;
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }

    private async Task<EmbeddedBroker> ListenAsync()
    {
        try
        {
            await _server.StartAsync();
            return this;
        }
        catch
        {
            _server.Dispose();
            throw;
        }
    }

    private Task Admit(ValidatingConnectionEventArgs login, BrokerRules rules)
    {
        if (rules.Admit(OwnIdAdapter.GivenId(login.ClientId), login.UserName, login.RawPassword) is { } rights)
        {
            login.SessionItems[nameof(Rights)] = rights;
        }
        else
        {
            _counts.RefusedLogins.Add();
            login.ReasonCode = MqttConnectReasonCode.NotAuthorized;
        }

        return Task.CompletedTask;
    }

    /// <summary>Last wills come this way too.</summary>
    private Task Pass(InterceptingPublishEventArgs publication, Action<BrokerMessage> onMessage)
    {
        if (publication.SessionItems == _server.ServerSessionItems || !publication.ProcessPublish)
        {
            return Task.CompletedTask;
        }

        var message = publication.ApplicationMessage;
        if (publication.SessionItems[nameof(Rights)] is Rights rights && rights.MayPublish(message.Topic))
        {
            onMessage(new BrokerMessage(message.Topic, message.Payload.ToArray()));
        }
        else
        {
            _counts.Forbidden.Add();
            (publication.ProcessPublish, publication.Response.ReasonCode) = (false, MqttPubAckReasonCode.NotAuthorized);
        }

        return Task.CompletedTask;
    }

    private Task Grant(InterceptingSubscriptionEventArgs subscription)
    {
        // At any higher QoS, MQTTnet would keep without limit what a subscriber does not acknowledge.
        subscription.TopicFilter.QualityOfServiceLevel = MqttQualityOfServiceLevel.AtMostOnce;
        subscription.Response.ReasonCode = MqttSubscribeReasonCode.GrantedQoS0;
        var rights = subscription.SessionItems[nameof(Rights)] as Rights;
        if (rights is null || !rights.MaySubscribe(subscription.TopicFilter.Topic))
        {
            _counts.Forbidden.Add();
            (subscription.ProcessSubscription, subscription.Response.ReasonCode) = (false, MqttSubscribeReasonCode.NotAuthorized);
        }

        return Task.CompletedTask;
    }
}
