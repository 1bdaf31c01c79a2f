using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using static Rtls.Firmware.Radios.Dw3000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>The DW3000 family: DW3110 and DW3120, and the DWM3000 module.</summary>
internal sealed class Dw3000(Dw3000Bus bus, IResetPin reset, IClock clock, Config config)
    : Transceiver(bus, reset, clock, config, new CommonRegisters(SysStatus, ChanCtrl, TxBuffer, RxBuffer))
{
    private const uint Id = 0xDECA_0302, IdWithTwoAntennas = 0xDECA_0312;
    private const uint LengthBits = 0x3FF;
    private const int PowerOffsetCentiDb = -12170, GainStepCentiDb = 600;

    private readonly Dw3000Bus _bus = bus;
    private readonly Dw3000Startup _startup = new(bus, clock, config.Channel);

    // The frame's length lies just after the status, so one transfer brings both.
    private readonly Transfer _status = bus.Reader(SysStatus, RxFinfo + 4 - SysStatus);
    private readonly Transfer _arrival = bus.Reader(RxTime, 5);
    private readonly Transfer _quality = bus.Reader(IpDiag1, IpDiag12 + 4 - IpDiag1);
    private readonly Transfer _gain = bus.Reader(DgcDbg + 3, 1);
    private readonly Transfer _unlatchTime = bus.Writer(SysStatus, 1);
    private readonly Transfer _time = bus.Reader(SysTime, 4);
    private readonly Transfer _state = bus.Reader(SysState, 4);
    private readonly Transfer _sendTime = bus.Writer(DxTime, 4);
    private readonly Transfer _off = Command(0x00);
    private readonly Transfer _send = Command(0x01);
    private readonly Transfer _listen = Command(0x02);
    private readonly Transfer _armThenListen = Command(0x0D);

    public override long ReadTicks()
    {
        // The register holds the counter's high 32 bits, and repeats its last reading until something is written.
        _bus.Run(_unlatchTime);
        _bus.Run(_time);
        return (long)BitConverter.ToUInt32(_time.Received, _time.At) << 8;
    }

    protected override void Initialize()
    {
        const uint FewDiagnostics = 0x10;
        uint id = _bus.Read(DevId, 4);
        if (id is not (Id or IdWithTwoAntennas))
        {
            throw WrongChip("DW3000", id);
        }

        _startup.Run(DelimiterTimeoutSymbols);
        _bus.Write(TxAntd, 2, (uint)TransmitDelayTicks);
        _bus.Write(CiaConf, 2, (uint)TransmitDelayTicks);
        _bus.Modify(CiaConf + 2, 1, FewDiagnostics, 0);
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
        const uint AmplitudeBits = 0x3F_FFFF;
        _bus.Run(_arrival);
        _bus.Run(_quality);
        _bus.Run(_gain);
        byte[] quality = _quality.Received;
        int at = _quality.At;
        double whole = BitConverter.ToUInt32(quality, at) & 0x1_FFFF;
        double first = BitConverter.ToUInt32(quality, at + 4) & AmplitudeBits;
        double second = BitConverter.ToUInt32(quality, at + 8) & AmplitudeBits;
        double third = BitConverter.ToUInt32(quality, at + 12) & AmplitudeBits;
        int symbols = BitConverter.ToUInt16(quality, at + (IpDiag12 - IpDiag1)) & 0xFFF;
        int offset = PowerOffsetCentiDb + (GainStepCentiDb * ((_gain.Received[_gain.At] >> 4) & 7));

        frame.Length = (int)(BitConverter.ToUInt16(_status.Received, _status.At + (RxFinfo - SysStatus)) & LengthBits)
            - ChecksumBytes;
        frame.Ticks = LittleEndian.Read40(_arrival.Received, _arrival.At);
        frame.PowerCentiDbm = Decibels.Power(whole * (1 << 21), symbols, offset);

        // The amplitudes have two fractional bits.
        frame.FirstPathCentiDbm = Decibels.Power(((first * first) + (second * second) + (third * third)) / 16, symbols, offset);
    }

    protected override void Listen() => _bus.Run(_listen);

    protected override void SwitchOff()
    {
        // The vendor's later driver sends this command only to a chip that is not idle.
        const int Idle = 0x03;
        _bus.Run(_state);
        if (_state.Received[_state.At + 2] > Idle)
        {
            _bus.Run(_off);
        }
    }

    protected override void SetSendLength(int bytesWithChecksum) => _bus.Modify(TxFctrl, 4, LengthBits, (uint)bytesWithChecksum);

    protected override void SendNow() => _bus.Run(_send);

    protected override bool TryArm(long ticks)
    {
        // A send that is only just too late raises no warning, and leaves the chip in this state.
        const uint StuckBeforeSending = 0xD_0000;
        LittleEndian.Write32(_sendTime.Sent, _sendTime.At, (uint)(ticks >> 8));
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
