using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using static Rtls.Firmware.Radios.Dw3000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>The DW3000 family: DW3110 and DW3120, and the DWM3000 module. <see cref="Dw3000Bus"/> names the sources.</summary>
internal sealed class Dw3000(Dw3000Bus bus, IResetPin reset, IClock clock, Config config)
    : Transceiver(bus, reset, clock, config, new CommonRegisters(SysStatus, ChanCtrl, TxBuffer, RxBuffer))
{
    private const uint Id = 0xDECA_0302;                // DWT_C0_DEV_ID
    private const uint IdWithTwoAntennas = 0xDECA_0312; // DWT_C0_PDOA_DEV_ID
    private const uint LengthBits = 0x3FF;              // RX_FINFO_RXFLEN, and TX_FCTRL_TXFLEN alike

    private const int OffCommand = 0x00;                // CMD_TXRXOFF
    private const int SendCommand = 0x01;               // CMD_TX
    private const int ListenCommand = 0x02;             // CMD_RX
    private const int ArmThenListenCommand = 0x0D;      // CMD_DTX_W4R

    /// <summary>SysTime and DxTime hold the counter's high 32 bits: the later driver's ull_readsystimehi32.</summary>
    private const int CoarseTimeShift = 8;

    private readonly Dw3000Bus _bus = bus;
    private readonly Dw3000Startup _startup = new(bus, clock, config.Channel);

    // The frame's length lies just after the status, so one transfer brings both.
    private readonly Transfer _status = bus.Reader(SysStatus, RxFinfo + 4 - SysStatus);
    private readonly Transfer _arrival = bus.Reader(RxTime, 5);
    private readonly Transfer _quality = bus.Reader(IpDiag1, IpDiag12 + 4 - IpDiag1);
    private readonly Transfer _gain = bus.Reader(DgcDecision, 1);
    private readonly Transfer _unlatchTime = bus.Writer(SysStatus, 1);
    private readonly Transfer _time = bus.Reader(SysTime, 4);
    private readonly Transfer _state = bus.Reader(SysState, 4);
    private readonly Transfer _sendTime = bus.Writer(DxTime, 4);
    private readonly Transfer _off = Command(OffCommand);
    private readonly Transfer _send = Command(SendCommand);
    private readonly Transfer _listen = Command(ListenCommand);
    private readonly Transfer _armThenListen = Command(ArmThenListenCommand);

    public override long ReadTicks()
    {
        // The register repeats its last reading until something is written. Zeros written to the status change nothing.
        // Neither driver takes this precaution.
        _bus.Run(_unlatchTime);
        _bus.Run(_time);
        return (long)BitConverter.ToUInt32(_time.Received, _time.At) << CoarseTimeShift;
    }

    protected override void Initialize()
    {
        const uint FewDiagnostics = 0x10; // CIA_DIAGNOSTIC_OFF. Cleared, so that powers are reported: dwt_configciadiag
        uint id = _bus.Read(DevId, 4);
        if (id is not (Id or IdWithTwoAntennas))
        {
            throw WrongChip("DW3000", id);
        }

        _startup.Run(DelimiterTimeoutSymbols);
        _bus.Write(TxAntd, 2, (uint)TransmitDelayTicks);
        _bus.Write(CiaConf, 2, (uint)TransmitDelayTicks);
        _bus.Modify(CiaConfByte2, 1, FewDiagnostics, 0);
    }

    protected override bool IsOwnChannel(uint channelControl) =>
        (channelControl & Dw3000Startup.ChannelControlBits) == _startup.ChannelControl;

    protected override uint ReadStatus()
    {
        _bus.Run(_status);
        return BitConverter.ToUInt32(_status.Received, _status.At);
    }

    protected override void Measure(ReceivedFrame frame)
    {
        // The fields, under the later driver's names.
        const uint PowerBits = 0x1_FFFF;                // IP_DIAG_1_IPCHANNELAREA
        const uint AmplitudeBits = 0x3F_FFFF;           // IP_DIAG_2_IPF1
        const int SymbolsBits = 0xFFF;                  // IP_DIAG_12_IPNACC
        const int GainStepShift = 4, GainStepBits = 7;  // DGC_DBG_DGC_DECISION

        // For 64 MHz pulses: its rsl_calculate, which cites the manual's 4.7.1 and 4.7.2. Amplitudes have two fractional bits.
        const int PowerScale = 1 << 21, SquaredAmplitudeUnit = 4 * 4, PowerOffsetCentiDb = -12170, GainStepCentiDb = 600;
        _bus.Run(_arrival);
        _bus.Run(_quality);
        _bus.Run(_gain);
        byte[] quality = _quality.Received;
        int at = _quality.At;
        double whole = BitConverter.ToUInt32(quality, at) & PowerBits;
        double first = BitConverter.ToUInt32(quality, at + (IpDiag2 - IpDiag1)) & AmplitudeBits;
        double second = BitConverter.ToUInt32(quality, at + (IpDiag3 - IpDiag1)) & AmplitudeBits;
        double third = BitConverter.ToUInt32(quality, at + (IpDiag4 - IpDiag1)) & AmplitudeBits;
        int symbols = BitConverter.ToUInt16(quality, at + (IpDiag12 - IpDiag1)) & SymbolsBits;
        int offset = PowerOffsetCentiDb + (GainStepCentiDb * ((_gain.Received[_gain.At] >> GainStepShift) & GainStepBits));

        frame.Length = (int)(BitConverter.ToUInt16(_status.Received, _status.At + (RxFinfo - SysStatus)) & LengthBits)
            - ChecksumBytes;
        frame.Ticks = LittleEndian.Read40(_arrival.Received, _arrival.At);
        frame.PowerCentiDbm = Decibels.Power(whole * PowerScale, symbols, offset);
        frame.FirstPathCentiDbm =
            Decibels.Power(((first * first) + (second * second) + (third * third)) / SquaredAmplitudeUnit, symbols, offset);
    }

    protected override void Listen() => _bus.Run(_listen);

    protected override void SwitchOff()
    {
        // The later driver sends this command only to a chip that is not idle: ull_forcetrxoff and DW_SYS_STATE_IDLE.
        const int MainStateAt = 2, Idle = 0x03;
        _bus.Run(_state);
        if (_state.Received[_state.At + MainStateAt] > Idle)
        {
            _bus.Run(_off);
        }
    }

    protected override void SetSendLength(int bytesWithChecksum) => _bus.Modify(TxFctrl, 4, LengthBits, (uint)bytesWithChecksum);

    protected override void SendNow() => _bus.Run(_send);

    protected override bool TryArm(long ticks)
    {
        // A send that is only just too late raises no warning, and leaves the chip in this state: DW_SYS_STATE_TXERR.
        const uint StuckBeforeSending = 0xD_0000;
        LittleEndian.Write32(_sendTime.Sent, _sendTime.At, (uint)(ticks >> CoarseTimeShift));
        _bus.Run(_sendTime);
        _bus.Run(_armThenListen);
        if ((ReadStatus() & HalfPeriodWarning) != 0)
        {
            return false;
        }

        _bus.Run(_state);
        return BitConverter.ToUInt32(_state.Received, _state.At) != StuckBeforeSending;
    }
}
