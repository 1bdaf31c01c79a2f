using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Radios;

/// <summary>
/// What the DW1000 and DW3000 drivers share: the low status word has the same layout in both, and so has the order of work.
/// Both use 6.8 Mbit/s, 64 MHz pulses, 128 preamble symbols and the IEEE delimiter, so they hear each other on channel 5.
/// </summary>
internal abstract class Transceiver : IRadio
{
    /// <summary>Sends since boot, and those among them that never left.</summary>
    public uint Sends;
    public uint LateSends;

    /// <summary>Good frames since boot.</summary>
    public uint Frames;

    protected const int ChecksumBytes = 2;

    /// <summary>Preamble and delimiter, plus one, less a detection chunk of 8 symbols: DW3000 manual, 8.2.7.2.</summary>
    protected const uint DelimiterTimeoutSymbols = 128 + 8 + 1 - 8;

    // The status's bits. Beside each is its SYS_STATUS_ macro in the DW1000's driver, then the DW3000's if that differs.
    protected const uint HalfPeriodWarning = 1 << 27;   // HPDWARN: a delayed send's time has passed
    private const uint SendProgress = 0x78;             // AAT, TXFRB, TXPRS and TXPHS
    private const uint FrameSent = 1 << 7;              // TXFRS
    private const uint ReceiveProgress = 0x2B00;        // RXPRD, RXSFDD, RXPHD and RXDFR; RXFR
    private const uint TimestampReady = 1 << 10;        // LDEDONE; CIADONE
    private const uint BadHeader = 1 << 12;             // RXPHE
    private const uint GoodChecksum = 1 << 14;          // RXFCG
    private const uint BadChecksum = 1 << 15;           // RXFCE
    private const uint BeyondCorrection = 1 << 16;      // RXRFSL; RXFSL
    private const uint FrameTimeout = 1 << 17;          // RXRFTO; RXFTO
    private const uint NoTimestamp = 1 << 18;           // LDEERR; CIAERR
    private const uint Overrun = 1 << 20;               // RXOVRR
    private const uint PreambleTimeout = 1 << 21;       // RXPTO
    private const uint DelimiterTimeout = 1 << 26;      // RXSFDTO; RXSTO
    private const uint Filtered = 1 << 29;              // AFFREJ; ARFE

    private const uint SendEvents = SendProgress | FrameSent | HalfPeriodWarning;
    private const uint ReceiveEvents = ReceiveProgress | TimestampReady | GoodChecksum | ReceiveFailures;
    private const uint ReceiveFailures = BadHeader | BadChecksum | BeyondCorrection | FrameTimeout | NoTimestamp | Overrun
        | PreambleTimeout | DelimiterTimeout | Filtered;

    // Until its PLL runs, a DW1000 takes under 3 MHz (dwt_initialise), and a DW3000 7 MHz (dwt_setdwstate).
    private const int StartingHz = 2_000_000;

    // Both chips take 20 MHz, but an ESP32 with rerouted pins or jumper wires may not.
    private const int RunningHz = 8_000_000;

    // Margins over a DW1000's 50 ns and 3 ms, as in DW1000Class::reset of github.com/thotro/arduino-dw1000.
    private const int ResetPulseMs = 2;
    private const int WakingMs = 10;

    private const int MostTimestampWaits = 8;
    private const int MostLostSends = 3;

    private readonly RegisterBus _bus;
    private readonly IResetPin _reset;
    private readonly Transfer _clearReceive;
    private readonly Transfer _clearAll;
    private readonly Transfer _readFrame;
    private readonly Transfer _readChannel;
    private readonly int _sendBuffer;
    private readonly bool _listens;
    private Transfer? _writeFrame;
    private bool _sending;
    private int _lostSends;

    protected Transceiver(RegisterBus bus, IResetPin reset, IClock clock, Config config, CommonRegisters at)
    {
        _bus = bus;
        _reset = reset;
        Clock = clock;
        TransmitDelayTicks = config.AntennaDelayTicks;
        _listens = config.Role != Role.Tag;
        _sendBuffer = at.SendBuffer;
        _clearReceive = bus.Writer(at.Status, 4).With(ReceiveEvents);
        _clearAll = bus.Writer(at.Status, 4).With(ReceiveEvents | SendEvents);
        _readFrame = bus.Reader(at.ReceiveBuffer, ReceivedFrame.KeptBytes);
        _readChannel = bus.Reader(at.Channel, 4);
    }

    public int TransmitDelayTicks { get; }

    public uint ReceiveErrors { get; private set; }

    protected IClock Clock { get; }

    /// <summary>Resets and tunes the chip, whose counter starts anew. Listens, unless the board is a tag.</summary>
    public void Start()
    {
        _sending = false;
        _lostSends = 0;
        _writeFrame = null;
        _bus.Spi.SetSpeed(StartingHz);
        _reset.Hold();
        Clock.Sleep(ResetPulseMs);
        _reset.Release();
        Clock.Sleep(WakingMs);
        Initialize();
        _bus.Spi.SetSpeed(RunningHz);
        Check();
        _bus.Run(_clearAll);
        if (_listens)
        {
            Listen();
        }
    }

    /// <summary>Throws if the chip has reset itself or left the bus.</summary>
    public void Check()
    {
        _bus.Run(_readChannel);
        if (!IsOwnChannel(BitConverter.ToUInt32(_readChannel.Received, _readChannel.At)))
        {
            throw new RadioException("The radio has lost its settings. Check its supply and the SPI wires.");
        }
    }

    public bool TryReceive(ReceivedFrame frame)
    {
        uint status = ReadStatus();
        if ((status & (GoodChecksum | ReceiveFailures)) == 0)
        {
            return false;
        }

        // The checksum can be known before the timestamp is.
        for (int n = 0; n < MostTimestampWaits && (status & (TimestampReady | ReceiveFailures)) == 0; n++)
        {
            status = ReadStatus();
        }

        bool good = (status & (TimestampReady | ReceiveFailures)) == TimestampReady;
        if (good)
        {
            _bus.Run(_readFrame);
            Array.Copy(_readFrame.Received, _readFrame.At, frame.Bytes, 0, ReceivedFrame.KeptBytes);
            Measure(frame);
        }
        else
        {
            // A data line that floats high shows every event at once.
            Check();
            ReceiveErrors++;
            SwitchOff();
        }

        _bus.Run(_clearReceive);
        Listen();
        Frames += good ? 1u : 0u;
        return good;
    }

    public void Send(byte[] frame)
    {
        Load(frame);
        SendNow();
        _sending = true;
    }

    public bool TrySendAt(byte[] frame, long ticks)
    {
        Load(frame);
        _sending = TryArm(ticks);
        if (!_sending)
        {
            // Left alone, the chip would send when the counter next comes round, and be deaf for those 17 s.
            LateSends++;
            SwitchOff();
            Listen();
        }

        return _sending;
    }

    public abstract long ReadTicks();

    /// <summary>Takes the chip from reset to idle, on the slow bus.</summary>
    protected abstract void Initialize();

    protected abstract bool IsOwnChannel(uint channelControl);

    protected abstract uint ReadStatus();

    /// <summary>Reads the length, the timestamp and the powers. The receiver is off meanwhile, so they cannot change.</summary>
    protected abstract void Measure(ReceivedFrame frame);

    protected abstract void Listen();

    /// <summary>Ends whatever the chip is doing, and leaves its receiver fit for a true timestamp.</summary>
    protected abstract void SwitchOff();

    protected abstract void SetSendLength(int bytesWithChecksum);

    protected abstract void SendNow();

    /// <summary>Starts a delayed send after which the receiver turns itself on.</summary>
    protected abstract bool TryArm(long ticks);

    protected static RadioException WrongChip(string expected, uint id) =>
        new("Expected a " + expected + ", but its id reads " + Topics.Id(id).Substring(8) + ". Check the chip and the pins.");

    private void Load(byte[] frame)
    {
        Sends++;
        SwitchOff();
        uint status = ReadStatus();
        if ((status & (GoodChecksum | ReceiveFailures)) != 0)
        {
            // It came after the last look.
            ReceiveErrors++;
        }

        if (_sending)
        {
            ConfirmSent((status & FrameSent) != 0);
        }

        _bus.Run(_clearAll);
        if (_writeFrame is null || _writeFrame.Sent.Length != _writeFrame.At + frame.Length)
        {
            _writeFrame = _bus.Writer(_sendBuffer, frame.Length);
            SetSendLength(frame.Length + ChecksumBytes);
        }

        Array.Copy(frame, 0, _writeFrame.Sent, _writeFrame.At, frame.Length);
        _bus.Run(_writeFrame);
    }

    private void ConfirmSent(bool sent)
    {
        LateSends += sent ? 0u : 1u;
        _lostSends = sent ? 0 : _lostSends + 1;
        if (_lostSends == MostLostSends)
        {
            LateSends++;
            throw new RadioException("The radio has stopped sending.");
        }
    }
}
