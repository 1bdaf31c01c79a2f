using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Protocol;
using Rtls.Sites;

namespace Rtls.Server.Mqtt;

/// <summary>One connection to a broker, with the site's login and authority.</summary>
internal sealed class BrokerClient : IDisposable
{
    private const int SocketBufferBytes = 256 * 1024;
    private const int FiltersAtOnce = 100;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly SiteBroker _broker;
    private readonly IMqttClient _client;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public BrokerClient(SiteBroker broker, Action<BrokerMessage> onMessage, Tally oversized)
    {
        _broker = broker;
        _client = new MqttClientFactory().CreateMqttClient(new Transport(oversized));
        _client.ApplicationMessageReceivedAsync += received =>
        {
            onMessage(new BrokerMessage(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += _ => Task.FromResult(_ended.TrySetResult());
    }

    /// <summary>Completes when the connection has ended.</summary>
    public Task Ended => _ended.Task;

    private string Name => $"The broker at {_broker.Host}:{_broker.Port}";

    public BrokerException Lost() => new($"{Name} ended the connection.", "See its log.");

    /// <summary>Connects, and returns when the broker has granted the subscriptions.</summary>
    public async Task OpenAsync(IEnumerable<string> topicFilters, CancellationToken cancellation)
    {
        var options = Options();
        var answer = await WithinPatience(token => _client.ConnectAsync(options, token), cancellation);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new BrokerException(
                $"{Name} refused the login: {answer.ResultCode}.",
                _broker.User is null ? "Give a user and a password in [broker]." : $"Check the password of '{_broker.User}'.");
        }

        foreach (string[] filters in topicFilters.Chunk(FiltersAtOnce))
        {
            var request = new MqttClientSubscribeOptions { TopicFilters = [.. filters.Select(Filter)] };
            var grant = await WithinPatience(token => _client.SubscribeAsync(request, token), cancellation);
            if (grant.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } refused)
            {
                throw new BrokerException($"{Name} refused to show {refused.TopicFilter.Topic}.", "Let this user read it.");
            }
        }
    }

    /// <summary>Returns when the broker has it. Never retained, or a board would obey again at every connection.</summary>
    public Task DeliverAsync(string topic, byte[] payload, CancellationToken cancellation) => WithinPatience(
        token => _client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: false, token),
        cancellation);

    /// <inheritdoc cref="IBroker.TryPublishAsync"/>
    public async Task<bool> TryPublishAsync(string topic, byte[] payload, CancellationToken cancellation)
    {
        try
        {
            await _client.PublishAsync(new MqttApplicationMessage { Topic = topic, PayloadSegment = payload }, cancellation);
            return true;
        }
        catch (Exception e) when (e is MqttCommunicationException or InvalidOperationException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }

    /// <summary>Sends what is waiting, and takes leave, if the broker is still there.</summary>
    public async Task CloseAsync()
    {
        var leaving = _client.TryDisconnectAsync();
        await Task.WhenAny(leaving, Task.Delay(Patience));
    }

    public void Dispose() => _client.Dispose();

    private static MQTTnet.Packets.MqttTopicFilter Filter(string topic) => new() { Topic = topic };

    private static bool HasCause<T>(Exception? e) => e is not null && (e is T || HasCause<T>(e.InnerException));

    private MqttClientOptions Options()
    {
        // An id that nobody can guess is one that nobody can take over.
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(_broker.Host, _broker.Port, AddressFamily.InterNetwork)
            .WithClientId($"rtls-{Guid.NewGuid():N}"[..23])
            .WithTimeout(Patience)
            .WithProtocolVersion(MqttProtocolVersion.V311);
        if (_broker.User is not null)
        {
            options.WithCredentials(_broker.User, _broker.Password?.Reveal());
        }

        if (_broker.CaFile is not null)
        {
            // A site's own authority publishes no list of revocations.
            var authority = Authority.Read(_broker.CaFile);
            options.WithTlsOptions(tls => tls.UseTls().WithTargetHost(_broker.CertifiedHost ?? _broker.Host)
                .WithTrustChain(authority).WithRevocationMode(X509RevocationMode.NoCheck));
        }

        var built = options.Build();
        ((MqttClientTcpOptions)built.ChannelOptions).BufferSize = SocketBufferBytes;
        return built;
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
            throw new BrokerException(
                $"{Name} cannot be used: {cause}.",
                HasCause<AuthenticationException>(e) ? "Its certificate must be signed by ca_file, and name that host."
                : _broker.IsOutside ? "Check that it runs, and the host and the port in [broker]."
                : "Check that it runs ('rtls serve' hosts one), and the host and the port in [broker].")
            {
                IsAbsent = e.GetBaseException() is SocketException { SocketErrorCode: SocketError.ConnectionRefused },
            };
        }
    }

    private sealed class Transport(Tally oversized) : IMqttClientAdapterFactory
    {
        public IMqttChannelAdapter CreateClientAdapter(
            MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger) => new MqttChannelAdapter(
            new PacketChannel(new MqttTcpChannel(options), () => oversized.Add()),
            new MqttPacketFormatterAdapter(
                options.ProtocolVersion, new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)),
            logger);
    }
}
