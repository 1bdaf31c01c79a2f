using System.Text;
using Rtls.Firmware;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Simulation;

namespace Rtls.Tests.Firmware;

/// <summary>One board, whose broker does what the test says.</summary>
public sealed class SupervisionTests
{
    private readonly VirtualTime _time = new();
    private readonly ScriptedBroker _broker;
    private readonly VirtualBoard _board;

    public SupervisionTests()
    {
        var config = new Config { Site = "lab", Address = 0xA1, BrokerHost = "localhost", Tls = true };
        (config.User, config.Password) = ("u", "secret");
        _broker = new ScriptedBroker(_time);
        _board = new VirtualBoard(_time, new Air(1), config, _broker, new Random(1));
    }

    [Fact]
    public void The_login_carries_the_credentials_and_the_will_and_the_console_no_secret()
    {
        _board.PowerOn();
        _time.RunUntil(1);

        var login = _broker.Login;
        Assert.Equal(("00000000000000A1", "u", "secret", true), (login.ClientId, login.User, login.Password, login.Tls));
        Assert.Equal(("rtls/lab/anchors/00000000000000A1/status", Status.Offline), (login.WillTopic, login.WillMessage));
        Assert.DoesNotContain(_board.Console, line => line.Contains("secret", StringComparison.Ordinal));
    }

    [Fact]
    public void The_wait_between_tries_doubles_up_to_half_a_minute_and_a_lasting_connection_resets_it()
    {
        _broker.Refuses = true;
        _board.PowerOn();
        _time.RunUntil(200);
        Assert.All(
            _broker.TriesS.Zip(_broker.TriesS.Skip(1), (a, b) => b - a).Index(),
            wait => Assert.InRange(wait.Item, Math.Min(1 << wait.Index, 30) / 2.0, Math.Min(1 << wait.Index, 30) + 0.3));

        _broker.Refuses = false;
        _time.RunUntil(300);
        _broker.Close();
        _broker.Refuses = true;
        _time.RunUntil(301.6);

        Assert.InRange(_broker.TriesS.Count(timeS => timeS > 300), 2, 3);
    }

    [Fact]
    public void A_connection_that_takes_nothing_for_a_minute_is_replaced()
    {
        _broker.IsFull = true;
        _board.PowerOn();
        _time.RunUntil(70);

        Assert.Equal(60, _broker.TriesS[1], 1.0);
    }

    [Fact]
    public void A_quarter_of_an_hour_without_a_network_reboots()
    {
        _board.IsUp = false;
        _board.PowerOn();
        _time.RunUntil(899);
        Assert.NotNull(_board.Node);

        _time.RunUntil(901);

        Assert.Null(_board.Node);
    }

    [Fact]
    public void Each_thread_reboots_the_board_when_the_other_is_stuck()
    {
        var node = new Node(_board);
        for (int n = 0; n <= 10_000 / Node.SupervisePeriodMs; n++)
        {
            node.Supervise();
        }

        _board.Sleep(301_000);
        node.Poll();

        Assert.Equal(
            ["Rebooting: the radio's thread is stuck.", "Rebooting: the supervisor's thread is stuck."],
            _board.Console.Where(line => line.StartsWith("Rebooting", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("reboot", "Line 1 is not key=value.")]
    [InlineData("format=2\ncommand=reboot\nid=1", "format must be 1.")]
    [InlineData("format=1\ncommand=dance\nid=1", "command must be identify, reboot or configure.")]
    [InlineData("format=1\ncommand=identify\nid=1", "pin_led names no lamp.")]
    [InlineData("format=1\ncommand=configure\nid=1\nbroker_host=x", "broker_host cannot be set by a command.")]
    [InlineData("format=1\ncommand=configure\nid=1\nrole=tag\nchannel=9", "channel must be 1 to 5 or 7 on a dw1000")]
    [InlineData("format=1\ncommand=configure\nid=1\nü\r=1", "?? ")]
    public void A_bad_command_is_answered_and_changes_nothing(string command, string error)
    {
        _board.PowerOn();
        var (node, config) = (_board.Node, _board.Read());

        _broker.Receiver(Encoding.UTF8.GetBytes(command), retained: false);
        _time.RunUntil(5);

        Assert.StartsWith(error, _broker.Status.CommandError);
        Assert.Equal((node, config), (_board.Node, _board.Read()));
    }

    private sealed class ScriptedBroker(VirtualTime time) : IMqttConnection
    {
        public bool Refuses { get; set; }

        public bool IsFull { get; set; }

        public bool IsConnected { get; private set; }

        public List<double> TriesS { get; } = [];

        public MqttLogin Login { get; private set; }

        public MessageReceiver Receiver { get; private set; }

        public Status Status { get; private set; }

        public void Connect(MqttLogin login)
        {
            TriesS.Add(time.NowS);
            (Login, IsConnected) = Refuses ? throw new IOException("refused") : (login, true);
        }

        public void Subscribe(string topic, MessageReceiver receiver) => Receiver = receiver;

        public bool TryPublish(string topic, byte[] payload, int length, bool retain)
        {
            Status = retain ? Status.Parse(payload) : Status;
            return IsConnected && !IsFull;
        }

        public void Close() => IsConnected = false;
    }
}
