using System.Text;
using CsCheck;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;

namespace Rtls.Tests.Firmware;

public sealed class SettingsTests
{
    private static readonly string Sample = Read("board-config-v1.cfg");

    [Fact]
    public void The_version_1_configuration_is_read_and_written_back()
    {
        var config = Config.Parse(Sample);

        Assert.Equal(("lab-2", 0xDECA_0000_0000_0A01, Role.Standby), (config.Site, config.Address, config.Role));
        Assert.Equal((Chip.Dw3000, 9, 16390, 21), (config.Chip, config.Channel, config.AntennaDelayTicks, config.SelectPin));
        Assert.Equal((8883, " pä=ss#", true), (config.BrokerPort, config.Password, config.Tls));
        Assert.Equal(Sample, config.ToText());
        Assert.Equal(Sample, Config.Parse("\uFEFF" + Sample.ReplaceLineEndings("\r\n") + "\r\nlater_key=1").ToText());
    }

    [Fact]
    public void The_version_1_status_and_command_are_read_and_written_back()
    {
        byte[] sample = Encoding.ASCII.GetBytes(Read("board-status-v1.txt"));

        var status = Status.Parse(sample);

        Assert.Equal((true, 4_000_000_000, 1200u, "c7"), (status.Online, status.BootId, status.Heard, status.CommandId));
        Assert.Equal(sample, status.ToPayload());
        Assert.False(Status.Parse("format=1\nonline=false\n"u8.ToArray()).Online);
        Assert.Equal(Read("board-command-v1.txt"), Encoding.ASCII.GetString(Commands.Configure("c7", Fields.Line("channel", 5))));
    }

    [Theory]
    [InlineData("format=2", "format must be 1")]
    [InlineData("site=a/#", "site must")]
    [InlineData("address=DECA", "address must")]
    [InlineData("role=boss", "role must be anchor, master, standby or tag")]
    [InlineData("chip=dw2000", "chip must be dw1000")]
    [InlineData("channel=2", "5 or 9 on a dw3000")]
    [InlineData("sync_period_ms=99999999999999999999", "from 100 to 2000")]
    [InlineData("antenna_delay_ticks=1.5", "whole number")]
    [InlineData("pin_cs=18", "Pin 18 is used twice")]
    [InlineData("broker_host=", "broker_host must")]
    [InlineData("user=", "password needs a user")]
    [InlineData("hunter2", "Line 21 is not key=value")]
    public void A_bad_line_is_named(string line, string message) =>
        Assert.Contains(message, Assert.Throws<SettingException>(() => Config.Parse(Sample + line)).Message);

    [Fact]
    public void A_file_that_was_cut_short_is_refused() => Assert.All(
        Enumerable.Range(0, Sample.Length - 1), length => Assert.Throws<SettingException>(() => Config.Parse(Sample[..length])));

    [Fact]
    public void Any_password_comes_back_or_is_refused_unquoted() =>
        Gen.String[Gen.Char["ab =\n\r\t#ü\u2028"], 0, 8].Sample(seed: "0000000000a1", iter: 300, threads: 1, assert: password =>
        {
            var config = Config.Parse(Sample);
            config.Password = password;
            if (password.Any(char.IsControl))
            {
                var error = Assert.Throws<SettingException>(config.ToText);
                Assert.Equal("password must not hold a control character.", error.Message);
            }
            else
            {
                Assert.Equal(password, Config.Parse(config.ToText()).Password);
            }
        });

    private static string Read(string name) => File.ReadAllText(Paths.InRepository($"tests/Rtls.Tests/Samples/{name}"));
}
