using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Rtls.Campaigns.Sites;
using Rtls.Server;

namespace Rtls.Provisioning.Remote;

/// <summary>A short visit to a site's broker, with the site's login and authority.</summary>
internal sealed class BrokerLink(SiteBroker broker) : IDisposable
{
    private const int MostWaiting = 4096;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<BrokerMessage> _messages = Channel.CreateBounded<BrokerMessage>(MostWaiting);

    private string Name => $"The broker at {broker.Host}:{broker.Port}";

    /// <summary>Connects, and returns when the broker has granted the subscription.</summary>
    public async Task OpenAsync(string topicFilter, CancellationToken cancellation)
    {
        var options = Options();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            _messages.Writer.TryWrite(new BrokerMessage(message.Topic, message.Payload.ToArray()));
            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += _ => Task.FromResult(_messages.Writer.TryComplete());
        var answer = await WithinPatience(token => _client.ConnectAsync(options, token), cancellation);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new ProvisioningException(
                $"{Name} refused the login: {answer.ResultCode}.", "Check the user and the password in [broker].");
        }

        var grant = await WithinPatience(token => _client.SubscribeAsync(topicFilter, cancellationToken: token), cancellation);
        if (grant.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new ProvisioningException($"{Name} refused to show {topicFilter}.", "Let the user in [broker] read it.");
        }
    }

    /// <summary>Never retained, or the board would obey again at every connection.</summary>
    public Task PublishAsync(string topic, byte[] payload, CancellationToken cancellation) => WithinPatience(
        token => _client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: false, token),
        cancellation);

    /// <returns>Null if nothing is waiting, and nothing comes in this time.</returns>
    public async Task<BrokerMessage?> ReceiveAsync(TimeSpan wait, CancellationToken cancellation)
    {
        if (_messages.Reader.TryRead(out var waiting))
        {
            return waiting;
        }

        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(wait);
        try
        {
            return await _messages.Reader.ReadAsync(timer.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (ChannelClosedException)
        {
            throw new ProvisioningException($"{Name} ended the connection.", "See its log.");
        }
    }

    public void Dispose() => _client.Dispose();

    private static bool HasCause<T>(Exception? e) => e is not null && (e is T || HasCause<T>(e.InnerException));

    private MqttClientOptions Options()
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port, AddressFamily.InterNetwork)
            .WithClientId($"rtls-{Guid.NewGuid():N}"[..23])
            .WithProtocolVersion(MqttProtocolVersion.V311);
        if (broker.User is not null)
        {
            options.WithCredentials(broker.User, broker.Password?.Reveal());
        }

        if (broker.CaFile is not null)
        {
            // A site's own authority publishes no list of revocations.
            var authority = Authority.Read(broker.CaFile);
            options.WithTlsOptions(tls => tls.UseTls().WithTrustChain(authority).WithRevocationMode(X509RevocationMode.NoCheck));
        }

        return options.Build();
    }

    private async Task<T> WithinPatience<T>(Func<CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(Patience);
        try
        {
            return await exchange(timer.Token);
        }
        catch (Exception e) when (e is MqttCommunicationException or OperationCanceledException)
        {
            // MQTTnet can wrap a cancellation in an exception of its own.
            cancellation.ThrowIfCancellationRequested();
            string cause = timer.IsCancellationRequested ? "it is silent" : e.GetBaseException().Message.TrimEnd('.');
            throw new ProvisioningException(
                $"{Name} cannot be used: {cause}.",
                HasCause<AuthenticationException>(e)
                    ? "Its certificate must be signed by ca_file, and name that host."
                    : "Check that it runs, and the host and the port in [broker].");
        }
    }
}
