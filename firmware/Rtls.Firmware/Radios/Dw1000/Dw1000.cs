using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using static Rtls.Firmware.Radios.Dw1000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>
/// The DW1000, with one receive buffer: with two it cannot turn its receiver back on safely.
/// <see cref="Dw1000Bus"/> names the sources.
/// </summary>
internal sealed class Dw1000(Dw1000Bus bus, IResetPin reset, IClock clock, Config config)
    : Transceiver(bus, reset, clock, config, new CommonRegisters(SysStatus, ChanCtrl, TxBuffer, RxBuffer))
{
    private const uint Id = 0xDECA_0130;            // DWT_DEVICE_ID

    private const uint StartSend = 0x02;            // SYS_CTRL_TXSTRT
    private const uint Delayed = 0x04;              // SYS_CTRL_TXDLYS
    private const uint Off = 0x40;                  // SYS_CTRL_TRXOFF
    private const uint ThenListen = 0x80;           // SYS_CTRL_WAIT4RESP
    private const uint StartReceive = 0x100;        // SYS_CTRL_RXENAB

    private const uint FastData = 0x4000;           // TX_FCTRL_TXBR_6M: 6.8 Mbit/s
    private const uint Ranging = 0x8000;            // TX_FCTRL_TR
    private const uint Pulses64MHz = 0x2_0000;      // TX_FCTRL_TXPRF_64M
    private const uint Symbols128 = 0x14_0000;      // TX_FCTRL_TXPSR_PE_128
    private const uint FrameFormat = FastData | Ranging | Pulses64MHz | Symbols128;

    private const uint ReceiverInReset = 0xE0;      // PMSC_CTRL0_RESET_RX
    private const uint NothingInReset = 0xF0;       // PMSC_CTRL0_RESET_CLEAR
    private const uint SendClockOnPll = 0x20;       // PMSC_CTRL0_TXCLKS_125M

    private const int FirstAmplitudeAt = 7;         // RX_TIME_FP_AMPL1_OFFSET, the last field that is read of RxTime

    private readonly Dw1000Bus _bus = bus;
    private readonly Dw1000Startup _startup = new(bus, clock, config.Channel);
    private readonly Transfer _status = bus.Reader(SysStatus, 5);
    private readonly Transfer _info = bus.Reader(RxFinfo, 4);
    private readonly Transfer _arrival = bus.Reader(RxTime, FirstAmplitudeAt + sizeof(ushort));
    private readonly Transfer _quality = bus.Reader(RxFqual, 8);
    private readonly Transfer _time = bus.Reader(SysTime, 5);
    private readonly Transfer _sendTime = bus.Writer(DxTime, 5);
    private readonly Transfer _listen = bus.Writer(SysCtrl, 2).With(StartReceive);
    private readonly Transfer _off = bus.Writer(SysCtrl, 1).With(Off);
    private readonly Transfer _send = bus.Writer(SysCtrl, 1).With(StartSend);
    private readonly Transfer _arm = bus.Writer(SysCtrl, 1).With(StartSend | Delayed | ThenListen);
    private readonly Transfer _holdReceiver = bus.Writer(PmscSoftReset, 1).With(ReceiverInReset);
    private readonly Transfer _releaseReceiver = bus.Writer(PmscSoftReset, 1).With(NothingInReset);
    private readonly Transfer _forceSendClock = bus.Writer(PmscCtrl0, 1).With(SendClockOnPll);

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

        // An aborted send sets up the delimiter's pattern, as at the end of dwt_configure.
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
        const uint LengthBits = 0x7F;   // RX_FINFO_RXFLEN_MASK
        const int SymbolsShift = 20;    // RX_FINFO_RXPACC_SHIFT

        // In RxFqual, in bytes: FP_AMPL2_SHIFT, FP_AMPL3_SHIFT and CIR_MXG_SHIFT.
        const int SecondAmplitudeAt = 2, ThirdAmplitudeAt = 4, PowerAt = 6;

        // For 64 MHz pulses: getReceivePower and getFirstPathPower of github.com/thotro/arduino-dw1000.
        const int PowerScale = 1 << 17, PowerOffsetCentiDb = -12174;
        _bus.Run(_info);
        _bus.Run(_arrival);
        _bus.Run(_quality);
        uint info = BitConverter.ToUInt32(_info.Received, _info.At);
        int symbols = (int)(info >> SymbolsShift);
        double first = BitConverter.ToUInt16(_arrival.Received, _arrival.At + FirstAmplitudeAt);
        double second = BitConverter.ToUInt16(_quality.Received, _quality.At + SecondAmplitudeAt);
        double third = BitConverter.ToUInt16(_quality.Received, _quality.At + ThirdAmplitudeAt);
        double whole = BitConverter.ToUInt16(_quality.Received, _quality.At + PowerAt);

        frame.Length = (int)(info & LengthBits) - ChecksumBytes;
        frame.Ticks = LittleEndian.Read40(_arrival.Received, _arrival.At);
        frame.PowerCentiDbm = Decibels.Power(whole * PowerScale, symbols, PowerOffsetCentiDb);
        frame.FirstPathCentiDbm =
            Decibels.Power((first * first) + (second * second) + (third * third), symbols, PowerOffsetCentiDb);
    }

    protected override void Listen() => _bus.Run(_listen);

    protected override void SwitchOff()
    {
        // After an error or an aborted reception, the next timestamp is wrong unless the receiver is reset: dwt_rxreset.
        _bus.Run(_off);
        _bus.Run(_holdReceiver);
        _bus.Run(_releaseReceiver);
    }

    protected override void SetSendLength(int bytesWithChecksum) => _bus.Write(TxFctrl, 4, FrameFormat | (uint)bytesWithChecksum);

    protected override void SendNow() => _bus.Run(_send);

    protected override bool TryArm(long ticks)
    {
        // SYS_STATUS_TXPUTE, in the status's fifth byte: in time to send, but not to power up (dwt_starttx).
        const int PowerUpTimeErrorAt = 4, PowerUpTimeError = 0x04;
        LittleEndian.Write40(_sendTime.Sent, _sendTime.At, ticks);
        _bus.Run(_sendTime);

        // Erratum TX-1: on the automatic clock, a delayed send can vanish without a warning.
        // The remedy is that of dw1000-ranging.c in github.com/d3s-trento/contiki-uwb.
        _bus.Run(_forceSendClock);
        _bus.Run(_arm);
        return (ReadStatus() & HalfPeriodWarning) == 0
            && (_status.Received[_status.At + PowerUpTimeErrorAt] & PowerUpTimeError) == 0;
    }
}
