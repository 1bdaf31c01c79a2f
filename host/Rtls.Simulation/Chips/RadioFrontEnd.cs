namespace Rtls.Simulation.Chips;

/// <summary>The side of a chip that faces the air: its counter, and whether it is off, listening or waiting to send.</summary>
internal sealed class RadioFrontEnd(VirtualTime time, Air air, Random random)
{
    /// <summary>The preamble and delimiter, which go out before the moment that a frame's timestamp marks.</summary>
    public const double PreambleS = 138e-6;

    private const long CounterMask = (1L << 40) - 1;
    private const double TailS = 50e-6;

    private readonly Crystal _crystal = new(random.Fork());
    private long _origin;
    private Waveform? _tunedTo;
    private double _listensFromS = double.PositiveInfinity;
    private double _leavesS = double.NegativeInfinity;
    private long _sends;

    /// <summary>A reception has ended, well or badly.</summary>
    public event Action? Received;

    public ChipModel? Chip { get; set; }

    /// <summary>Null while the board is out of the room.</summary>
    public Mount? Mount { get; set; }

    public AirCounts Counts { get; } = new();

    public bool IsOn(double nowS) => double.IsFinite(_listensFromS) || nowS < _leavesS;

    public long Ticks(double timeS) => (_crystal.Read(timeS) - _origin) & CounterMask;

    /// <summary>How long it is until the counter next shows a value: up to 17.2 s.</summary>
    public double SecondsUntil(long ticks, double nowS) => _crystal.Next((ticks + _origin) & CounterMask, nowS) - nowS;

    public void Restart(long origin)
    {
        _origin = origin;
        SwitchOff(time.NowS);
    }

    public void SwitchOff(double nowS)
    {
        _listensFromS = double.PositiveInfinity;
        if (nowS < _leavesS)
        {
            _leavesS = double.NegativeInfinity;
            _sends++;
        }
    }

    /// <param name="waveform">Null if the chip is mistuned.</param>
    public void Listen(Waveform? waveform, double fromS) => (_tunedTo, _listensFromS) = (waveform, fromS);

    /// <param name="waveform">Null if the chip is mistuned.</param>
    public void Send(byte[] frame, Waveform? waveform, double leavesS, bool thenListen)
    {
        long send = _sends;
        _leavesS = leavesS;
        Listen(waveform, thenListen ? leavesS + TailS : double.PositiveInfinity);
        time.At(leavesS, () =>
        {
            if (send == _sends && Chip is { Fault: not ChipFault.Wedged } chip)
            {
                chip.OnSent();
                air.Carry(this, frame, waveform);
            }
        });
    }

    /// <summary>A frame leaves the far end of a link now.</summary>
    public void Hear(byte[] frame, Waveform waveform, Link link)
    {
        // Drawn whatever the outcome, so that two antennas tried with one seed meet the same luck.
        var (luck, noise) = (random.NextDouble(), random.Gaussian());
        if (time.NowS < _listensFromS || waveform != _tunedTo || Chip is not { Fault: not ChipFault.Wedged } chip)
        {
            Counts.MissedWhileBusy++;
            return;
        }

        if (luck < link.LossProbability / 2)
        {
            Counts.Lost++;
            return;
        }

        _listensFromS = double.PositiveInfinity;
        if (luck < link.LossProbability)
        {
            Counts.Lost++;
            Counts.Damaged++;
            chip.OnDamagedFrame();
        }
        else
        {
            Counts.Received++;
            chip.OnFrame(frame, Ticks(time.NowS + link.DelayS + (noise * link.NoiseS)) + chip.AntennaDelayTicks, link.PowerDbm);
        }

        Received?.Invoke();
    }
}
