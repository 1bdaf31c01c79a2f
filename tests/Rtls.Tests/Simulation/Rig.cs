using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Simulation.Chips;

namespace Rtls.Tests.Simulation;

/// <summary>A driver on a modelled chip, with a bus between them that can lose or change transfers.</summary>
internal sealed class Rig : ISpiBus, IClock
{
    private readonly VirtualBoard _board;

    public Rig(string chip, int channel = 5, Rig beside = null, Role role = Role.Anchor)
    {
        (Time, Air) = (beside?.Time ?? new VirtualTime(), beside?.Air ?? new Air(6489.6e6));
        var kind = Chip.Named(chip);
        var config = new Config
        {
            Site = "rig",
            BrokerHost = "localhost",
            Role = role,
            Chip = kind,
            Channel = channel,
            AntennaDelayTicks = kind.TypicalAntennaDelayTicks,
        };
        _board = new VirtualBoard(Time, Air, config, null, new Random(beside is null ? 1 : 2));
        Model.FrontEnd.Mount = new Mount(new CalibratedAntenna(new DirectionTable(2, (_, _) => default)), default, default);
        Air.Listeners.Add(Model.FrontEnd);
        Waveform = new Waveform(channel, channel is 4 or 7 ? 17 : 9);
        Driver = kind.Open(this, Model, this, config);
    }

    public VirtualTime Time { get; }

    public Air Air { get; }

    public Waveform Waveform { get; }

    public Transceiver Driver { get; }

    public ChipModel Model => _board.Chip;

    public ReceivedFrame Frame { get; } = new();

    /// <summary>Transfers that begin with these hexadecimal digits never reach the chip.</summary>
    public string Loses { get; set; }

    public int? StuckHertz { get; set; }

    public bool SkipsSleep { get; set; }

    /// <summary>Answers in place of the chip, at no cost in time or memory.</summary>
    public Action<byte[], byte[]> StandIn { get; set; }

    public long UptimeMs => _board.UptimeMs;

    public Rig Start()
    {
        Driver.Start();
        Pass(1e-3);
        return this;
    }

    /// <summary>Lets the site catch up with the board, and go on for a while.</summary>
    public void Pass(double seconds) => Time.RunUntil(_board.NowS + seconds);

    /// <returns>The counter's true reading at the antenna.</returns>
    public long Hear(byte[] frame, double powerDbm = -75)
    {
        Pass(1e-3);
        Model.FrontEnd.Hear(frame, Waveform, new Link(0, powerDbm));
        return Model.FrontEnd.Ticks(Time.NowS);
    }

    public void Damage()
    {
        for (long before = Model.FrontEnd.Counts.Damaged; Model.FrontEnd.Counts.Damaged == before;)
        {
            Hear([0], powerDbm: -130);
            Assert.Equal(0, Model.FrontEnd.Counts.MissedWhileBusy);
        }
    }

    public void Sleep(int milliseconds) => _board.Sleep(SkipsSleep ? 0 : milliseconds);

    public void SetSpeed(int hertz) => _board.SetSpeed(StuckHertz ?? hertz);

    public void Transfer(byte[] sent, byte[] received)
    {
        if (StandIn is not null)
        {
            StandIn(sent, received);
        }
        else if (Loses is null || !Convert.ToHexString(sent).StartsWith(Loses, StringComparison.Ordinal))
        {
            _board.Transfer(sent, received);
        }
    }
}
