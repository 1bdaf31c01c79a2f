using System.Diagnostics;
using Rtls.Cli;
using Rtls.Firmware.Settings;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Provisioning;

public sealed class ProvisionTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task A_whole_site_is_flashed_in_turn_and_no_board_gets_two_names()
    {
        // The first board is plugged in again by mistake.
        _bench.Script("swaps", "- 1 - 2 - 3 - 4");

        var run = await _bench.Provision("--image", _bench.Image, "--json");

        Assert.Equal(4, run.Json.GetProperty("boards").GetArrayLength());
        Assert.Contains("This board is 'door' already.", run.Error, StringComparison.Ordinal);
        Config[] stored = [.. Enumerable.Range(1, 4).Select(board => Config.Parse(_bench.Read($"board{board}/rtls.cfg")))];
        Assert.Equal(
            [
                (0x0200_0000_0000_0A01ul, Role.Master, Chip.Dw1000, 4, 16436, "boards", SampleSite.BrokerPassword),
                (0x0200_0000_0000_0A02ul, Role.Standby, Chip.Dw3000, 15, 16400, "boards", SampleSite.BrokerPassword),
                (0x0200_0000_0000_0A03ul, Role.Anchor, Chip.Dw1000, 4, 16436, "0200000000000A03", SampleSite.ShelfPassword),
                (0x0200_0000_0000_0B01ul, Role.Tag, Chip.Dw1000, 21, 16436, "", ""),
            ],
            stored.Select(c => (c.Address, c.Role, c.Chip, c.SelectPin, c.AntennaDelayTicks, c.User, c.Password)));
        var (window, cart) = (stored[1], stored[3]);
        Assert.Equal(
            (14, 35, 13, 26, 2), (window.ClockPin, window.MisoPin, window.MosiPin, window.ResetPin, window.IndicatorPin));
        Assert.Equal(
            ("hall", "broker.example", 1884, 250), (window.Site, window.BrokerHost, window.BrokerPort, window.SyncPeriodMs));
        Assert.Equal(("", 500, "\n\nDisable"), (cart.BrokerHost, cart.BlinkPeriodMs, _bench.Read("board4/wifi")));
        Assert.Equal($"Café \"Lab\"\n{SampleSite.WifiPassword}\nAutoConnect", _bench.Read("board1/wifi"));
        Assert.Equal("ESP32_REV3 1.17.0.339", _bench.Read("board2/runtime"));
        Assert.Equal("board1\nboard2\nboard3\nboard4\n", _bench.Read("restarted"));
        AssertNothingLeaked(run);
    }

    [Theory]
    [InlineData("Error", "store the configuration. It said: Error deploying content file")]
    [InlineData("Exception", "store the configuration. It said: Exception deploying content file")]
    [InlineData("wifi ignored", "store the Wi-Fi settings. It reported neither success nor an error.")]
    public async Task A_failure_that_nanoff_calls_success_is_caught(string fault, string message)
    {
        _bench.Flashed();
        _bench.Script("fault", fault);

        var run = await _bench.Provision("door");

        run.Failed(1, message);
        AssertNothingLeaked(run);
    }

    [Fact]
    public async Task A_run_that_stops_at_a_new_board_says_who_is_left()
    {
        _bench.Flashed();
        _bench.Script("swaps", "- 2");

        var run = await _bench.Provision();

        run.Failed(1, "left: \"window\" \"shelf\" \"cart\"", "Add --flash");
        Assert.Equal($"{Workbench.Port}: is now 'door', master 0200000000000A01.", run.Out.Trim());
        Assert.False(_bench.Called("--masserase"));
    }

    [Fact]
    public async Task An_interruption_stops_nanoff_and_removes_the_passwords()
    {
        _bench.Flashed();
        _bench.Script("fault", "hang");
        using var interruption = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        using StringWriter log = new();
        var running = App.RunAsync(_bench.ProvisionArguments("door"), new Terminal(log, log), interruption.Token);
        while (!running.IsCompleted && string.IsNullOrEmpty(_bench.Read("hanging")))
        {
            await Task.Delay(50, interruption.Token);
        }

        using var nanoff = Process.GetProcessById(int.Parse(_bench.Read("hanging"), null));
        await interruption.CancelAsync();

        Assert.Equal((1, true), (await running, nanoff.HasExited));
        AssertNothingLeaked(new CliRun(1, "", log.ToString()));
    }

    [Fact]
    public async Task A_board_gets_the_authority_but_no_key_that_lay_beside_it()
    {
        var (authority, broker) = TestCertificates.Create();
        broker.Dispose();
        _bench.Script("ca.pem", $"-----BEGIN PRIVATE KEY-----\r\nAAAA\r\n-----END PRIVATE KEY-----\r\n{authority}");
        _bench.Site.Edit("port = 1884", "ca_file = 'ca.pem'");
        _bench.Flashed();

        await _bench.Provision("door");

        var config = Config.Parse(_bench.Read("board1/rtls.cfg"));
        Assert.Equal((true, 8883, $"{authority}\n"), (config.Tls, config.BrokerPort, _bench.Read("board1/rtls-ca.pem")));
    }

    [Theory]
    [InlineData("shelf.txt", "absent.txt", "site.toml:36: The file that password_file names does not exist.")]
    [InlineData("broker.example", "127.0.0.1", "site.toml: To a board, the broker's host '127.0.0.1' is the board itself.")]
    [InlineData("board = \"makerfabs-uwb\"", "", "site.toml: 'door' has no board profile.")]
    [InlineData("port = 1884", "ca_file = 'broker.txt'", "broker.txt: The file holds no certificate.")]
    [InlineData("wifi.txt", "short.txt", "site.toml:10: The password that this names is not 8 to 63 bytes long")]
    [InlineData("wifi.txt", "site.toml", "more than one line")]
    public async Task A_mistake_for_any_board_is_found_before_the_first_is_touched(string right, string wrong, string message)
    {
        _bench.Script("short.txt", "1234567");
        _bench.Site.Edit(right, wrong);

        (await _bench.Provision()).Failed(2, message);

        Assert.Empty(_bench.Calls);
    }

    [Fact]
    public async Task A_mistyped_name_gets_a_suggestion() =>
        (await _bench.Provision("widow")).Failed(2, "Did you mean 'window'?");

    [Fact]
    public async Task A_dry_run_shows_the_settings_without_passwords()
    {
        var run = await _bench.Provision("--dry-run");

        Assert.Equal((0, 0), (run.ExitCode, _bench.Calls.Length));
        Assert.Contains("role=standby", run.Out, StringComparison.Ordinal);
        Assert.Contains("password=(hidden)", run.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("cret", run.Out + run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_starter_site_needs_only_its_passwords()
    {
        string site = _bench.Site.Scratch.PathOf("starter.toml");
        File.Copy(Paths.InRepository("hardware/sites/starter.toml"), site);
        _bench.Site.Edit("password_env = \"RTLS_WIFI_PASSWORD\"", "password_file = 'wifi.txt'", site);
        _bench.Site.Edit("password_env = \"RTLS_BROKER_PASSWORD\"", "password_file = 'broker.txt'", site);

        var run = await CliRun.Of("firmware", "provision", site, "--dry-run");

        Assert.Equal(
            ["master", "anchor", "standby", "anchor", "tag"],
            run.Out.Split('\n').Select(line => line.Trim().Split("role=")).Where(parts => parts.Length == 2).Select(p => p[1]));
    }

    private void AssertNothingLeaked(CliRun run)
    {
        // Every one of the sample's passwords ends so.
        Assert.DoesNotContain("cret", run.Out + run.Error + _bench.Read("calls"), StringComparison.Ordinal);
        Assert.All(_bench.Read("folders").TrimEnd().Split('\n'), line =>
        {
            string[] parts = line.Split(' ', 2);
            Assert.Equal(("0", false), (parts[0], Directory.Exists(parts[1])));
        });
    }
}
