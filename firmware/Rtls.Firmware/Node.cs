using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Roles;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Uplink;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware;

/// <summary>
/// The firmware. A board's Main creates one, starts a second thread that calls <see cref="Supervise"/> and then sleeps
/// <see cref="SupervisePeriodMs"/> for ever, and calls <see cref="Run"/>.
/// </summary>
public sealed class Node
{
    public const string ConfigFileName = "rtls.cfg";
    public const int SupervisePeriodMs = 250;

    // The runtime has no watchdog, so each thread watches the other. Connecting may block the supervisor for two minutes.
    private const int MostCallsWithoutPoll = 10_000 / SupervisePeriodMs;
    private const int LongestWithoutSupervisorMs = 5 * 60_000;

    private readonly IBoard _board;
    private readonly IClock _clock;
    private readonly Config _config;
    private readonly Transceiver _radio;
    private readonly Reporter _reporter;
    private readonly Anchor _anchor;
    private readonly IRole _role;
    private readonly RadioKeeper _keeper;
    private readonly CommandDesk _desk;
    private readonly Connector _connector;
    private readonly StatusPublisher _status;
    private readonly uint _bootId;
    private int _callsWithoutPoll;
    private long _supervisedMs;

    /// <exception cref="SettingException">The board has no usable configuration.</exception>
    public Node(IBoard board)
    {
        _board = board;
        _clock = board.Clock;
        _config = Config.Parse(board.ConfigStore.Read() ?? throw new SettingException(ConfigFileName + " is missing."));
        _bootId = (uint)board.NextRandom();
        _supervisedMs = _clock.UptimeMs;
        string id = Topics.Id(_config.Address);

        _radio = OpenRadio();
        _reporter = new Reporter(Topics.Reports(_config.Site, id), _bootId, board.Mqtt);
        _anchor = new Anchor(_reporter, _radio, _clock, _config.SyncPeriodMs);
        _role = CreateRole(NewRandom());
        _keeper = new RadioKeeper(_radio, _role, board);
        _desk = new CommandDesk(board, _config);
        _connector = new Connector(board, _config, _desk.Receive, NewRandom());
        _status = new StatusPublisher(Topics.Status(_config.Site, id), board.Mqtt, _connector);
        board.Log(id + ": " + Names.Of(_config.Role) + " at " + _config.Site + ", channel " + _config.Channel + ".");
    }

    /// <summary>Works the radio, and never returns.</summary>
    public void Run()
    {
        while (true)
        {
            // A listening board polls without a pause: a sleep, or a wait for an interrupt, costs a 10 ms tick of deafness.
            long dueMs = Poll();
            if (_config.Role == Role.Tag || !_keeper.IsRunning)
            {
                long waitMs = dueMs - _clock.UptimeMs;
                _clock.Sleep(waitMs > 0 ? (int)waitMs : 0);
            }
        }
    }

    /// <summary>Keeps the connection, the status and the commands going. It blocks while it connects.</summary>
    public void Supervise()
    {
        long nowMs = _supervisedMs = _clock.UptimeMs;
        if (++_callsWithoutPoll > MostCallsWithoutPoll || nowMs >= _desk.RebootMs)
        {
            Reboot(_desk.IsRebooting ? "a command said so" : "the radio's thread is stuck");
            return;
        }

        if (_desk.Work(nowMs))
        {
            _status.Hasten();
        }

        if (_config.BrokerHost.Length > 0 && _connector.Maintain())
        {
            _status.Offer(Describe(), _clock.UptimeMs);
        }
    }

    /// <summary>One turn of <see cref="Run"/>.</summary>
    /// <returns>The uptime at which there is more to do even if no frame comes, a second away at most.</returns>
    internal long Poll()
    {
        _callsWithoutPoll = 0;
        if (_clock.UptimeMs - _supervisedMs > LongestWithoutSupervisorMs)
        {
            Reboot("the supervisor's thread is stuck");
        }

        // Before a reboot the radio is left alone, so that the queue empties.
        long dueMs = _desk.IsRebooting ? _clock.UptimeMs + SupervisePeriodMs : _keeper.Poll();
        if (_keeper.IsRunning && !_desk.IsRebooting)
        {
            return dueMs;
        }

        long reportDueMs = _reporter.PublishIfDue(_clock.UptimeMs, _radio.ReceiveErrors);
        return reportDueMs < dueMs ? reportDueMs : dueMs;
    }

    internal Status Describe()
    {
        var status = new Status
        {
            Online = true,
            Role = _config.Role,
            Chip = _config.Chip,
            Channel = _config.Channel,
            AntennaDelayTicks = _config.AntennaDelayTicks,
            BootId = _bootId,
            UptimeS = _clock.UptimeMs / 1000,
            RadioFault = _keeper.Fault,
            SendingSyncs = _keeper.IsRunning && _role.SendsSyncs,
            Foreign = _anchor.Foreign,
            ReceiveErrors = _radio.ReceiveErrors,
            Sent = _radio.Sends,
            LateSends = _radio.LateSends,
            RadioRestarts = _keeper.Restarts,
            Connections = _connector.Connections,
            CommandId = _desk.LatestId,
            CommandError = _desk.LatestError,
        };
        _reporter.Describe(status);
        return status;
    }

    private Transceiver OpenRadio()
    {
        var spi = _board.OpenSpi(_config.ClockPin, _config.MisoPin, _config.MosiPin, _config.SelectPin);
        return _config.Chip.Open(spi, _board.OpenReset(_config.ResetPin), _clock, _config);
    }

    private IRole CreateRole(Random random)
    {
        if (_config.Role == Role.Tag)
        {
            return new Tag(_config.Address, new Cadence(_config.BlinkPeriodMs, random), _radio, _clock);
        }

        var master = new Master(_config.Address, new Cadence(_config.SyncPeriodMs, random), _anchor, _radio, _clock);
        return _config.Role switch
        {
            Role.Master => master,
            Role.Standby => new Standby(master, _anchor, _config.SyncPeriodMs, random, _clock),
            _ => _anchor,
        };
    }

    /// <summary>One for each thread.</summary>
    private Random NewRandom() => new(_board.NextRandom() & int.MaxValue);

    private void Reboot(string reason)
    {
        _board.Log("Rebooting: " + reason + ".");
        _board.Reboot();
    }
}
