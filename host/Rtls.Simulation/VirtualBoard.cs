using Rtls.Firmware;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Simulation.Chips;

namespace Rtls.Simulation;

/// <summary>
/// A processor with a modelled chip, running the whole firmware. Its work takes time, so its own time runs ahead of the site's.
/// Where a real board polls in a loop, this one is woken when a poll would find something.
/// </summary>
internal sealed class VirtualBoard : IBoard, IClock, IConfigStore, INetwork, ISpiBus, IIndicator
{
    /// <summary>One SPI call with the interpreted code around it. An estimate.</summary>
    public const double TransferS = 0.5e-3;

    public const double RebootS = 2;

    private readonly VirtualTime _time;
    private readonly Random _random;
    private string _configText;
    private double _busyUntilS;
    private double _bootS;
    private double _wakeS = double.PositiveInfinity;

    public VirtualBoard(VirtualTime time, Air air, Config config, IMqttConnection mqtt, Random random)
    {
        (_time, _random, _configText, Mqtt) = (time, random.Fork(), config.ToText(), mqtt);
        var frontEnd = new RadioFrontEnd(time, air, random.Fork());
        Chip = frontEnd.Chip = ChipModels.Create(config.Chip, () => NowS, random, frontEnd);
        frontEnd.Received += () => WakeAt(NowS);
    }

    public ChipModel Chip { get; }

    /// <summary>Null while the board is off or rebooting.</summary>
    public Node? Node { get; private set; }

    public IMqttConnection Mqtt { get; }

    /// <summary>Whether Wi-Fi is within reach.</summary>
    public bool IsUp { get; set; } = true;

    public int LampFlashes { get; private set; }

    public List<string> Console { get; } = [];

    public double NowS => Math.Max(_time.NowS, _busyUntilS);

    // The nanosecond keeps rounding from waking the firmware just before its time.
    public long UptimeMs => (long)(((NowS - _bootS) * 1e3) + 1e-6);

    IClock IBoard.Clock => this;

    IConfigStore IBoard.ConfigStore => this;

    INetwork IBoard.Network => this;

    public void PowerOn()
    {
        // So that boards' milliseconds do not begin together.
        _bootS = _time.NowS - (_random.NextDouble() * 1e-3);
        Node = new Node(this);
        WakeAt(NowS);
        Supervise(Node);
    }

    public void PowerOff()
    {
        (Node, _wakeS) = (null, double.PositiveInfinity);
        Chip.BrownOut();
        Mqtt.Close();
    }

    public void Reboot()
    {
        PowerOff();
        _time.At(NowS + RebootS, PowerOn);
    }

    public void Sleep(int milliseconds) => _busyUntilS = NowS + (milliseconds / 1e3);

    public string Read() => _configText;

    public void Write(string text) => _configText = text;

    public bool TryConnect(bool needsDate) => IsUp;

    public void SetSpeed(int hertz) => Chip.SetSpeed(hertz);

    public void Transfer(byte[] sent, byte[] received)
    {
        _busyUntilS = NowS + TransferS;
        Chip.Transfer(sent, received);
    }

    public void Show(bool lit) => LampFlashes += lit ? 1 : 0;

    public ISpiBus OpenSpi(int clockPin, int misoPin, int mosiPin, int selectPin) => this;

    public IResetPin OpenReset(int pin) => Chip;

    public IIndicator OpenIndicator(int pin) => this;

    public int NextRandom() => _random.Next();

    public void Log(string line) => Console.Add(line);

    private void Supervise(Node node)
    {
        if (Node == node)
        {
            node.Supervise();
            _time.At(_time.NowS + (Node.SupervisePeriodMs / 1e3), () => Supervise(node));
        }
    }

    private void WakeAt(double timeS)
    {
        if (timeS >= _wakeS)
        {
            return;
        }

        _wakeS = timeS;
        _time.At(timeS, () =>
        {
            if (_wakeS == timeS)
            {
                _wakeS = double.PositiveInfinity;
                if (Node?.Poll() is { } dueMs)
                {
                    WakeAt(Math.Max(NowS, _bootS + (dueMs / 1e3)));
                }
            }
        });
    }
}
