using Rtls.Files;
using Rtls.Server;
using Rtls.Server.Live;
using Rtls.Sites;
using Rtls.Tests.Server;

namespace Rtls.Tests.Sites;

public sealed class SiteServiceTests : IAsyncDisposable
{
    private readonly Hall _hall = new();

    public ValueTask DisposeAsync() => _hall.DisposeAsync();

    [Theory]
    [InlineData("listen = \"127.0.0.1\"", "listen = \"0\"", 16, "not an IPv4 address")]
    [InlineData("dimensions = 2", "dimensions = 4", 18, "out of range")]
    [InlineData("token_file = \"token.txt\"", "token = \"hush\"", 24, "holds no token")]
    [InlineData("max_tags = 2", "key_file = \"key.pem\"", 15, "'certificate_file' is missing")]
    [InlineData(", password_file = \"dashboard.txt\"", "", 25, "has no password")]
    [InlineData("password_file = \"rtls.txt\"", "", 12, "no password to derive")]
    [InlineData("\"A1\", \"A2\", \"A3\"", "\"A1\", \"A22\", \"A3\"", 29, "no anchor 'A22'")]
    [InlineData("\"A1\", \"A2\", \"A3\"", "\"A1\", \"A1\", \"A3\"", 29, "listed twice")]
    [InlineData("\"A1\", \"A2\", \"A3\"", "\"A1\", \"A2\"", 29, "sends syncs")]
    [InlineData("\"A1\", \"A2\", \"A3\"", "\"A3\"", 29, "needs 3 anchors")]
    [InlineData("name = \"east\"", "name = \"west\"", 34, "used twice")]
    public void A_slip_is_named_with_its_line(string old, string replacement, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => _hall.Edit(old, replacement).Site);

        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
        Assert.DoesNotContain("hush", error.Message);
    }

    [Fact]
    public async Task A_derived_password_is_the_one_that_the_documented_command_gives()
    {
        string command = $"printf %s {Hall.A1} | {Peers.Find("openssl")} dgst -sha256 -r -hmac 'secret of rtls' | cut -c1-32";

        Assert.Equal((await Peers.Run(Peers.Find("sh"), "-c", command)).Trim(), _hall.Site.Anchors[0].Password.Reveal());
    }

    [Theory]
    [InlineData("paper-room", 2)]
    [InlineData("starter", 1)]
    public async Task A_shipped_site_is_served_and_simulated_as_it_stands(string name, int tags)
    {
        string path = Paths.InRepository($"hardware/sites/{name}.toml");
        var options = new ServiceOptions { Feed = new FeedOptions { MqttPort = 0 }, HttpPort = 0 };
        var service = _hall.Own(await Service.StartAsync(SiteFile.Read(path), options, Hall.Cancellation));
        string port = $"{new Uri(service.Feed.Broker.Url).Port}";

        var run = await CliRun.Of("simulate", path, "--mqtt-port", port, "--seconds", "3", "--speed", "100", "--json");

        long sent = run.Json.GetProperty("reports").GetInt64();
        await Wait.Until(() => service.Feed.Ingest.Counts.Reports == sent && service.Outlets.Tags.Count == tags);
        Assert.Equal(0, service.Feed.Ingest.Counts.MissingReports);
    }
}
