using Rtls.Files;
using Rtls.Firmware.Settings;
using Rtls.Sites;

namespace Rtls.Tests.Sites;

public sealed class SiteEquipmentTests : IDisposable
{
    private readonly SampleSite _sample = new();

    public void Dispose() => _sample.Dispose();

    [Fact]
    public void Boards_and_network_read_as_written()
    {
        var site = _sample.Read();

        Assert.Equal(("Café \"Lab\"", SampleSite.WifiPassword), (site.Wifi.Ssid, site.Wifi.Password.Reveal()));
        Assert.Equal(new SiteBroker("broker.example", 1884, "boards", null, null), site.Broker with { Password = null });
        Assert.Equal([false, true, false], site.Anchors.Select(anchor => anchor.IsStandby));
        Assert.Equal([null, 16400, null, null], site.Nodes.Select(node => node.AntennaDelayTicks));
        Assert.Equal([null, null, SampleSite.ShelfPassword, null], site.Nodes.Select(node => node.Password?.Reveal()));
        Assert.Equal([4, 15, 4, 21], site.Nodes.Select(node => node.Board.Pins.Cs));
        Assert.Equal(new BoardProfile(Chip.Dw3000, "ESP32_REV3", new(14, 35, 13, 15, 26, 2)), site.Anchors[1].Board);
    }

    [Theory]
    [InlineData("makerfabs-uwb", "dw1000", 4)]
    [InlineData("makerfabs-uwb-display", "dw1000", 21)]
    [InlineData("Makerfabs-DW3000", "dw3000", 4)]
    public void The_shipped_profiles_have_the_makers_pins(string name, string chip, int cs)
    {
        var board = BoardProfile.Find(name, "");

        Assert.Equal((chip, new BoardPins(18, 19, 23, cs, 27, null)), (board.Chip.Name, board.Pins));
    }

    [Fact]
    public void The_template_for_custom_pins_opens() =>
        Assert.Equal(2, BoardProfile.Find("custom.toml", Paths.InRepository("hardware/boards")).Pins.Led);

    [Fact]
    public void An_authority_moves_the_default_port_to_8883()
    {
        _sample.Edit("port = 1884", "ca_file = 'ca.pem'");

        Assert.Equal((8883, _sample.Scratch.PathOf("ca.pem")), (_sample.Read().Broker.Port, _sample.Read().Broker.CaFile));
    }

    [Fact]
    public void A_password_is_needed_only_when_it_is_used()
    {
        _sample.Edit("password_file = \"wifi.txt\"", "password_env = \"RTLS_TEST_LATE_PASSWORD\"");
        var password = _sample.Read().Wifi.Password;

        var error = Assert.Throws<InputException>(password.Reveal);
        Environment.SetEnvironmentVariable("RTLS_TEST_LATE_PASSWORD", " with spaces ");

        Assert.Equal((10, "The environment variable RTLS_TEST_LATE_PASSWORD is not set."), (error.Line, error.Cause));
        Assert.Equal(" with spaces ", password.Reveal());
    }

    [Theory]
    [InlineData("password_file = \"wifi.txt\"", "password = \"hunter2\"", 10, "holds no password")]
    [InlineData("password_file = \"shelf.txt\"", "password = \"hunter2\"", 36, "holds no password")]
    [InlineData("password_file = \"wifi.txt\"", "password_env = \"hunter2\"", 10, "must name an environment variable")]
    [InlineData("port = 1884", "password_env = \"A\"", 16, "Keep one")]
    [InlineData("broker.example", "mqtt://me:hunter2@broker.example", 13, "Leave out mqtt://")]
    [InlineData("user = \"boards\"", "", 16, "Add the key 'user'")]
    [InlineData("Café", "Café with a name that is too long", 9, "1 to 31 bytes")]
    [InlineData("\"makerfabs-uwb\"", "\"makerfab-uwb\"", 6, "Did you mean 'makerfabs-uwb'")]
    [InlineData("channel = 5", "channel = 9", 6, "DW1000 cannot use channel 9")]
    [InlineData("channel = 5", "channel = 2", 29, "DW3000 cannot use channel 2")]
    [InlineData("16400", "70000", 30, "out of range")]
    [InlineData("master = true", "master = true\nstandby = true", 23, "its own standby")]
    [InlineData("password_file = \"shelf.txt\"", "standby = true", 36, "'window' is the standby already")]
    public void A_mistake_is_named_with_its_line_and_without_a_password(string right, string wrong, int line, string message)
    {
        _sample.Edit(right, wrong);

        var error = Assert.Throws<InputException>(_sample.Read);

        Assert.Equal((_sample.Path, line), (error.File, error.Line));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cs = 15", "cs = 14", 9, "is 'sck' already")]
    [InlineData("cs = 15", "cs = 34", 9, "input only")]
    [InlineData("cs = 15", "cs = 6", 9, "flash memory")]
    [InlineData("led = 2", "led = 1", 11, "serial line")]
    [InlineData("ESP32_REV3", "--masserase", 3, "not a runtime for an ESP32")]
    public void A_mistake_in_a_profile_is_named_in_that_file(string right, string wrong, int line, string message)
    {
        _sample.Edit(right, wrong, _sample.ProfilePath);

        var error = Assert.Throws<InputException>(_sample.Read);

        Assert.Equal((_sample.ProfilePath, line), (error.File, error.Line));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }
}
