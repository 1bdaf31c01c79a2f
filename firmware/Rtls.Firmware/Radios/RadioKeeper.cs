using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Roles;

namespace Rtls.Firmware.Radios;

/// <summary>Runs a role while the radio works, and resets the radio when it fails or falls silent.</summary>
internal sealed class RadioKeeper(Transceiver radio, IRole role, IBoard board)
{
    private const int CheckPeriodMs = 1000;

    private readonly IClock _clock = board.Clock;
    private long _dueMs;
    private long _heardMs;
    private uint _frames;
    private bool _hasRun;

    /// <summary>Empty while the radio works.</summary>
    public string Fault { get; private set; } = "The radio is starting.";

    public bool IsRunning { get; private set; }

    public uint Restarts { get; private set; }

    /// <returns>The uptime at which there is more to do, a second away at most.</returns>
    public long Poll()
    {
        try
        {
            if (_clock.UptimeMs >= _dueMs)
            {
                StartOrCheck();
            }

            long roleDueMs = IsRunning ? role.Poll() : _dueMs;
            return roleDueMs < _dueMs ? roleDueMs : _dueMs;
        }
        catch (Exception error)
        {
            // The bus throws whatever its library throws, and a reset is the answer to all of it.
            Fail(error);
            return _dueMs;
        }
    }

    private void StartOrCheck()
    {
        long nowMs = _clock.UptimeMs;
        _dueMs = nowMs + CheckPeriodMs;
        if (!IsRunning)
        {
            radio.Start();
            Restarts += _hasRun ? 1u : 0u;
            _hasRun = IsRunning = true;
            _heardMs = nowMs;
            Fault = "";
            return;
        }

        radio.Check();
        if (radio.Frames != _frames)
        {
            _frames = radio.Frames;
            _heardMs = nowMs;
        }
        else if (nowMs - _heardMs >= role.LongestSilenceMs)
        {
            // Only a guess at a fault, so it is reset at once and shows in the count of restarts alone.
            IsRunning = false;
            StartOrCheck();
        }
    }

    private void Fail(Exception error)
    {
        string fault = error is RadioException ? error.Message : "The radio's bus failed: " + error.Message;
        if (fault != Fault)
        {
            board.Log(fault);
        }

        IsRunning = false;
        Fault = fault;
    }
}
