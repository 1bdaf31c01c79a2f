using System.Net.Http.Headers;
using System.Text.Json;
using Rtls.Cli;
using Rtls.Positioning;
using Rtls.Server;
using Rtls.Server.Live;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Tests.Server;

/// <summary>The sample site of the service in a folder of its own, and whatever a test starts for it.</summary>
internal sealed class Hall : IAsyncDisposable
{
    public const string Token = "token-of-sixteen-or-more";
    public const string A1 = "0200000000000A01", A2 = "0200000000000A02", Tag = "0200000000000B01";
    public const string TagName = "a/+/# <script>";

    public static readonly Vec3 Door = new(6, 2, 1);

    private readonly Stack<Func<ValueTask>> _toStop = [];

    public Hall()
    {
        File.Copy(Paths.InRepository("tests/Rtls.Tests/Samples/site-v1-service.toml"), Path);
        Scratch.Write("token.txt", Token);
        Array.ForEach(["rtls", "engine", "dashboard"], user => Scratch.Write($"{user}.txt", PasswordOf(user)));
    }

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public Scratch Scratch { get; } = new();

    public string Path => Scratch.PathOf("site.toml");

    public Site Site => SiteFile.Read(Path);

    public static string Topic(string anchor, string last) => $"rtls/hall/anchors/{anchor}/{last}";

    public static Vec3 PlaceIn(JsonElement position) => new(
        position.GetProperty("x_m").GetDouble(), position.GetProperty("y_m").GetDouble(),
        position.GetProperty("z_m").GetDouble());

    public string PasswordOf(string user) => user.StartsWith('0')
        ? Site.Anchors.Single(anchor => $"{anchor.Address:X16}" == user).Password.Reveal()
        : $"secret of {user.Split('-')[0]}";

    public Hall Edit(string old, string replacement)
    {
        Scratch.Edit(Path, old, replacement);
        return this;
    }

    public Hall WithoutLogins() => Edit("token_file =", "# token_file =").Edit("reader =", "# reader =");

    /// <summary>It is stopped with the hall, latest first.</summary>
    public T Own<T>(T started)
        where T : IAsyncDisposable
    {
        _toStop.Push(started.DisposeAsync);
        return started;
    }

    /// <summary>An embedded broker takes any port, which then goes into the site file.</summary>
    public async Task<Service> ServeAsync(ServiceOptions options = null, string zone = null)
    {
        var site = Site;
        var named = zone is null ? null : site.ZoneNamed(zone);
        var feed = new FeedOptions { MqttPort = site.Broker.IsOutside ? null : 0, Zone = named };
        var service = Own(await Service.StartAsync(site, (options ?? new()) with { Feed = feed }, Cancellation));
        UsePort(service.Feed.Broker.Url);
        return service;
    }

    public void UsePort(string brokerUrl) => Edit($"\nport = {Site.Broker.Port}", $"\nport = {new Uri(brokerUrl).Port}");

    /// <summary>The tag stands at the door until the hall stops.</summary>
    public void Simulate()
    {
        var stop = new CancellationTokenSource();
        var error = new StringWriter();
        var running = App.RunAsync(["simulate", Path, "--at", "door", "--speed", "2"], new Terminal(error, error), stop.Token);
        _toStop.Push(async () =>
        {
            await stop.CancelAsync();
            Assert.True(await running == 0, error.ToString());
        });
    }

    public HttpClient Http(string url, string token = Token, SocketsHttpHandler handler = null)
    {
        handler ??= new SocketsHttpHandler();
        handler.UseProxy = false;
        var client = new HttpClient(handler) { BaseAddress = new Uri(url), Timeout = Wait.Patience };
        client.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        _toStop.Push(() => new ValueTask(Task.Run(client.Dispose)));
        return client;
    }

    /// <summary>A client of the site's broker, as <c>rtls</c>, which may see everything.</summary>
    public async Task<JoinedBroker> WatchAsync(string filter, Action<BrokerMessage> onMessage) =>
        Own(await JoinedBroker.OpenAsync(Site.BrokerFromHere(), [filter], onMessage, new BrokerCounts(), Cancellation));

    public async ValueTask StopAsync()
    {
        if (_toStop.TryPop(out var stop))
        {
            try
            {
                await stop();
            }
            finally
            {
                await StopAsync();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Scratch.Dispose();
    }
}

internal static class HttpJson
{
    /// <summary>The answer's body, whatever its status.</summary>
    public static async Task<JsonElement> Json(this HttpClient client, string path)
    {
        using var response = await client.GetAsync(path, Hall.Cancellation);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync(Hall.Cancellation));
    }

    public static async Task<long> Count(this HttpClient client, string name) =>
        (await client.Json("/health")).GetProperty("counts").GetProperty(name).GetInt64();

    public static async Task<int> Status(this HttpClient client, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Hall.Cancellation);
        Assert.False(response.Headers.Contains("Access-Control-Allow-Origin"));
        return (int)response.StatusCode;
    }
}
