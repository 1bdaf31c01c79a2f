using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Settings;

/// <summary>A board's configuration file: the one writer and the one parser. Pins default to the Makerfabs boards'.</summary>
internal sealed class Config
{
    public const int NoPin = -1;

    private const int HighestPin = 255;

    public string Site = "";
    public ulong Address;
    public Role Role;
    public Chip Chip = ChipTable.Default;
    public int Channel = 5;

    /// <summary>Applied to sending and to receiving alike.</summary>
    public int AntennaDelayTicks = ChipTable.Default.TypicalAntennaDelayTicks;
    public int BlinkPeriodMs = 100;
    public int SyncPeriodMs = 200;
    public int ClockPin = 18;
    public int MisoPin = 19;
    public int MosiPin = 23;
    public int SelectPin = 4;
    public int ResetPin = 27;
    public int IndicatorPin = NoPin;

    /// <summary>Only a tag may leave it empty, and then stays off the network.</summary>
    public string BrokerHost = "";
    public int BrokerPort = 1883;

    /// <summary>Empty for none.</summary>
    public string User = "";
    public string Password = "";
    public bool Tls;

    /// <summary>Skips keys that it does not know, so that keys can be added within format 1.</summary>
    /// <exception cref="SettingException">The text is no usable configuration.</exception>
    public static Config Parse(string text)
    {
        var fields = new Fields(text);
        var config = new Config
        {
            Site = fields.Text("site"),
            Address = fields.Address("address"),
            Role = (Role)fields.Choice("role", Names.Roles),
            Chip = ChipTable.Read(fields, "chip"),
            Channel = (int)fields.Number("channel", 1, ChipTable.HighestChannel),
            AntennaDelayTicks = (int)fields.Number("antenna_delay_ticks", 0, ushort.MaxValue),
            BlinkPeriodMs = (int)fields.Number("blink_period_ms", 20, 3_600_000),
            SyncPeriodMs = (int)fields.Number("sync_period_ms", 100, 2000),
            ClockPin = (int)fields.Number("pin_sck", 0, HighestPin),
            MisoPin = (int)fields.Number("pin_miso", 0, HighestPin),
            MosiPin = (int)fields.Number("pin_mosi", 0, HighestPin),
            SelectPin = (int)fields.Number("pin_cs", 0, HighestPin),
            ResetPin = (int)fields.Number("pin_reset", 0, HighestPin),
            IndicatorPin = (int)fields.Number("pin_led", NoPin, HighestPin),
            BrokerHost = fields.Text("broker_host"),
            BrokerPort = (int)fields.Number("broker_port", 1, ushort.MaxValue),
            User = fields.Text("user"),
            Password = fields.Text("password"),
            Tls = fields.Choice("tls", Names.Booleans) == 1,
        };
        config.Check();
        return config;
    }

    /// <exception cref="SettingException">A board would refuse the file.</exception>
    public string ToText()
    {
        // A choice comes last, so a file that was cut short anywhere does not parse.
        string text = Fields.FormatLine
            + Fields.Line("site", Site)
            + Fields.Line("address", Topics.Id(Address))
            + Fields.Line("role", Names.Of(Role))
            + Fields.Line("chip", Chip.Name)
            + Fields.Line("channel", Channel)
            + Fields.Line("antenna_delay_ticks", AntennaDelayTicks)
            + Fields.Line("blink_period_ms", BlinkPeriodMs)
            + Fields.Line("sync_period_ms", SyncPeriodMs)
            + Fields.Line("pin_sck", ClockPin)
            + Fields.Line("pin_miso", MisoPin)
            + Fields.Line("pin_mosi", MosiPin)
            + Fields.Line("pin_cs", SelectPin)
            + Fields.Line("pin_reset", ResetPin)
            + Fields.Line("pin_led", IndicatorPin)
            + Fields.Line("broker_host", BrokerHost)
            + Fields.Line("broker_port", BrokerPort)
            + Fields.Line("user", User)
            + Fields.Line("password", Password)
            + Fields.Line("tls", Names.Of(Tls));
        _ = Parse(text);
        return text;
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new SettingException(message);
        }
    }

    private void Check()
    {
        Require(Site.Length > 0, "site must not be empty.");
        foreach (char letter in Site.ToCharArray())
        {
            Require(letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-', "site must be made of a-z, 0-9 and hyphens.");
        }

        Require(Chip.HasChannel(Channel), "channel must be " + ChipTable.DescribeChannels() + ".");
        Require(Role == Role.Tag || BrokerHost.Length > 0, "broker_host must not be empty, except on a tag.");
        Require(User.Length > 0 || Password.Length == 0, "password needs a user.");
        var taken = new bool[HighestPin + 2];
        foreach (int pin in new[] { ClockPin, MisoPin, MosiPin, SelectPin, ResetPin, IndicatorPin })
        {
            Require(!taken[pin + 1], "Pin " + pin + " is used twice.");
            taken[pin + 1] = true;
        }
    }
}
