using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using static Rtls.Firmware.Radios.Dw1000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>The DW1000, with one receive buffer: with two it cannot turn its receiver back on safely.</summary>
internal sealed class Dw1000(Dw1000Bus bus, IResetPin reset, IClock clock, Config config)
    : Transceiver(bus, reset, clock, config, new CommonRegisters(SysStatus, ChanCtrl, TxBuffer, RxBuffer))
{
    private const uint Id = 0xDECA_0130;
    private const uint StartSend = 0x02, Delayed = 0x04, Off = 0x40, ThenListen = 0x80, StartReceive = 0x100;

    // 6.8 Mbit/s, the ranging bit, 64 MHz pulses, 128 symbols.
    private const uint FrameFormat = 0x4000 | 0x8000 | 0x2_0000 | 0x14_0000;
    private const int PowerOffsetCentiDb = -12174;

    private readonly Dw1000Bus _bus = bus;
    private readonly Dw1000Startup _startup = new(bus, clock, config.Channel);
    private readonly Transfer _status = bus.Reader(SysStatus, 5);
    private readonly Transfer _info = bus.Reader(RxFinfo, 4);
    private readonly Transfer _arrival = bus.Reader(RxTime, 9);
    private readonly Transfer _quality = bus.Reader(RxFqual, 8);
    private readonly Transfer _time = bus.Reader(SysTime, 5);
    private readonly Transfer _sendTime = bus.Writer(DxTime, 5);
    private readonly Transfer _listen = bus.Writer(SysCtrl, 2).With(StartReceive);
    private readonly Transfer _off = bus.Writer(SysCtrl, 1).With(Off);
    private readonly Transfer _send = bus.Writer(SysCtrl, 1).With(StartSend);
    private readonly Transfer _arm = bus.Writer(SysCtrl, 1).With(StartSend | Delayed | ThenListen);
    private readonly Transfer _holdReceiver = bus.Writer(PmscCtrl0 + 3, 1).With(0xE0);
    private readonly Transfer _releaseReceiver = bus.Writer(PmscCtrl0 + 3, 1).With(0xF0);
    private readonly Transfer _forceSendClock = bus.Writer(PmscCtrl0, 1).With(0x20);

    public override long ReadTicks()
    {
        _bus.Run(_time);
        return LittleEndian.Read40(_time.Received, _time.At);
    }

    protected override void Initialize()
    {
        uint id = _bus.Read(DevId, 4);
        if (id != Id)
        {
            throw WrongChip("DW1000", id);
        }

        _startup.Run();
        _bus.Write(DrxSfdToc, 2, DelimiterTimeoutSymbols);
        _bus.Write(TxAntd, 2, (uint)TransmitDelayTicks);
        _bus.Write(LdeRxAntd, 2, (uint)TransmitDelayTicks);
        _bus.Write(TxFctrl, 4, FrameFormat);

        // The vendor ends its tuning with an aborted send, which sets up the delimiter's pattern.
        _bus.Write(SysCtrl, 1, StartSend | Off);
    }

    protected override bool IsOwnChannel(uint channelControl) => channelControl == _startup.ChannelControl;

    protected override uint ReadStatus()
    {
        _bus.Run(_status);
        return BitConverter.ToUInt32(_status.Received, _status.At);
    }

    protected override void Measure(ReceivedFrame frame)
    {
        _bus.Run(_info);
        _bus.Run(_arrival);
        _bus.Run(_quality);
        uint info = BitConverter.ToUInt32(_info.Received, _info.At);
        int symbols = (int)(info >> 20);
        double first = BitConverter.ToUInt16(_arrival.Received, _arrival.At + 7);
        double second = BitConverter.ToUInt16(_quality.Received, _quality.At + 2);
        double third = BitConverter.ToUInt16(_quality.Received, _quality.At + 4);
        double whole = BitConverter.ToUInt16(_quality.Received, _quality.At + 6);

        frame.Length = (int)(info & 0x7F) - ChecksumBytes;
        frame.Ticks = LittleEndian.Read40(_arrival.Received, _arrival.At);
        frame.PowerCentiDbm = Decibels.Power(whole * (1 << 17), symbols, PowerOffsetCentiDb);
        frame.FirstPathCentiDbm =
            Decibels.Power((first * first) + (second * second) + (third * third), symbols, PowerOffsetCentiDb);
    }

    protected override void Listen() => _bus.Run(_listen);

    protected override void SwitchOff()
    {
        // After an error or an aborted reception, the next timestamp is wrong unless the receiver is reset.
        _bus.Run(_off);
        _bus.Run(_holdReceiver);
        _bus.Run(_releaseReceiver);
    }

    protected override void SetSendLength(int bytesWithChecksum) => _bus.Write(TxFctrl, 4, FrameFormat | (uint)bytesWithChecksum);

    protected override void SendNow() => _bus.Run(_send);

    protected override bool TryArm(long ticks)
    {
        const int PowerUpTimeError = 0x04;
        LittleEndian.Write40(_sendTime.Sent, _sendTime.At, ticks);
        _bus.Run(_sendTime);

        // Erratum TX-1: on the automatic clock, a delayed send can vanish without a warning.
        _bus.Run(_forceSendClock);
        _bus.Run(_arm);
        return (ReadStatus() & HalfPeriodWarning) == 0 && (_status.Received[_status.At + 4] & PowerUpTimeError) == 0;
    }
}
