namespace Rtls.Simulation.Chips;

/// <summary>A DW3110 with one receive buffer.</summary>
internal sealed class Dw3000Model(Func<double> boardNowS, Random random) : ChipModel(Dw3000Map.Registers, boardNowS, random)
{
    private const int Symbols = 120;

    private int _lockedChannel;
    private bool _calibrated;
    private bool _timeLatched;
    private bool _stuck;

    public override int AntennaDelayTicks => 16385;

    protected override double StartUpS => 2e-3;

    // Stricter than the chip, which takes the full speed a little before its PLL locks.
    protected override int FastestHertz => _lockedChannel == 0 ? 7_000_000 : 36_000_000;

    private int Channel => (Registers["CHAN_CTRL"] & 1) == 0 ? 5 : 9;

    public override void OnFrame(byte[] frame, long ticks, double powerDbm)
    {
        Registers["RX_STAMP"] = (ulong)ticks - (Registers["CIA_CONF"] & 0xFFFF);
        Registers["RX_FINFO"] = (ulong)(frame.Length + 2) | 0x2A000 | ((ulong)Symbols << 20);
        frame.CopyTo(Registers.Bytes("RX_BUFFER"));
        Registers["SYS_STATUS"] |= 0x6F00;
        if ((Registers["CIA_CONF"] & (1 << 20)) != 0)
        {
            return;
        }

        // The gain falls in steps of 6 dB as the signal grows. With no echoes, all the power is in the first path.
        int gainSteps = Math.Clamp((int)((powerDbm + 84) / 6), 0, 7);
        double energy = Math.Pow(10, (powerDbm - (6 * gainSteps) + 121.7) / 10) * Symbols * Symbols;
        Registers["DGC_DBG"] = (ulong)gainSteps << 28;
        Registers["IP_DIAG_1"] = (ulong)Math.Round(energy / (1 << 21));
        Registers["IP_DIAG_2"] = (ulong)(4 * Math.Sqrt(0.2 * energy));
        Registers["IP_DIAG_3"] = (ulong)(4 * Math.Sqrt(0.5 * energy));
        Registers["IP_DIAG_4"] = (ulong)(4 * Math.Sqrt(0.3 * energy));
        Registers["IP_DIAG_12"] = Symbols;
    }

    public override void OnDamagedFrame() => Registers["SYS_STATUS"] |= 0x1300;

    protected override void Decode(byte[] sent, byte[] received)
    {
        int file = (sent[0] >> 1) & 0x1F, header = (sent[0] & 0x40) == 0 ? 1 : 2;
        int offset = header == 1 ? 0 : ((sent[0] & 1) << 6) | (sent[1] >> 2);
        if (sent[0] < 0x80)
        {
            Read(file, offset, received.AsSpan(header));
        }
        else if (header == 1 && (sent[0] & 1) == 1)
        {
            Command(file);
        }
        else
        {
            _timeLatched = false;
            int maskBytes = header == 1 ? 0 : 1 << (sent[1] & 3) >> 1;
            Write(file, offset, maskBytes == 0 ? sent.AsSpan(header) : Masked(file, offset, maskBytes, sent[header..]));
        }
    }

    protected override void OnReset() => (_lockedChannel, _calibrated, _timeLatched, _stuck) = (0, false, false, false);

    protected override void BeforeRead(string name)
    {
        if (name == "SYS_TIME" && Require(!_timeLatched, "the time read twice without a write between"))
        {
            (Registers[name], _timeLatched) = ((ulong)FrontEnd.Ticks(NowS) >> 9 << 1, true);
        }
        else if (name == "SYS_STATE")
        {
            Registers[name] = (_stuck ? 0x0DUL : FrontEnd.IsOn(NowS) ? 0x12UL : _lockedChannel != 0 ? 0x03UL : 0x01UL) << 16;
        }
    }

    protected override void AfterWrite(string name, ulong written)
    {
        switch (name)
        {
            case "OTP_CFG":
                ControlOtp(written);
                break;
            case "SEQ_CTRL" when (written & 0x100) != 0 && IsTuned(("PLL_CFG", ~0UL, Dw3000Map.PllConfig(Channel))):
                _lockedChannel = Channel;
                Registers["SYS_STATUS"] |= 0x2;
                break;
            case "RX_CAL" when (written & 0x13) == 0x11:
                _calibrated = Require((Registers["LDO_CTRL"] & 0x105) == 0x105, "calibration without its regulators");
                Registers["RX_CAL_RESI"] = Registers["RX_CAL_RESQ"] = _calibrated ? 0x0123UL : 0x1FFFFFFFUL;
                Registers["RX_CAL_STS"] = 1;
                break;
            case "RX_CAL_STS":
                Registers[name] = 0;
                break;
        }
    }

    private byte[] Masked(int file, int offset, int bytes, byte[] masks)
    {
        byte[] value = new byte[bytes];
        if (Require(masks.Length == 2 * bytes, "a masked write of the wrong length"))
        {
            Read(file, offset, value);
            for (int n = 0; n < bytes; n++)
            {
                value[n] = (byte)((value[n] & masks[n]) | masks[bytes + n]);
            }
        }

        return value;
    }

    private void ControlOtp(ulong written)
    {
        if ((written & 0x02) != 0)
        {
            Registers["OTP_RDATA"] = Otp.GetValueOrDefault(Registers["OTP_ADDR"]);
        }

        if ((written & 0x40) != 0 && Otp.ContainsKey(0x20))
        {
            foreach (var (name, _, value) in Dw3000Map.GainTable((written & 0x2000) == 0 ? 5 : 9))
            {
                Registers[name] = value;
            }
        }

        Registers["OTP_CFG"] &= ~0x5C2UL;
    }

    private void Command(int code)
    {
        if (code == 0x00)
        {
            FrontEnd.SwitchOff(NowS);
            _stuck = false;
        }
        else if (Require(code is 0x01 or 0x02 or 0x03 or 0x0C or 0x0D, "an unknown command")
            && Require(!_stuck && !FrontEnd.IsOn(NowS), "a start while the transceiver is on"))
        {
            if (code == 0x02)
            {
                FrontEnd.Listen(Tuning(shift: 8), NowS);
            }
            else
            {
                Send(delayed: code is 0x03 or 0x0D, thenListen: code is 0x0C or 0x0D);
            }
        }
    }

    private void Send(bool delayed, bool thenListen)
    {
        double waitS = !delayed
            ? RadioFrontEnd.PreambleS
            : FrontEnd.SecondsUntil((long)(Registers["DX_TIME"] >> 1 << 9) + AntennaDelayTicks, NowS);
        Registers["SYS_STATUS"] |= waitS > Crystal.WrapS / 2 ? 1UL << 27 : 0;

        // Too late for the preamble, but not yet for the warning.
        _stuck = waitS < RadioFrontEnd.PreambleS;
        if (!_stuck)
        {
            FrontEnd.Send(FrameToSend((int)(Registers["TX_FCTRL"] & 0x3FF)), Tuning(shift: 3), NowS + waitS, thenListen);
        }
    }

    /// <param name="shift">Of the receiver's or the transmitter's preamble code.</param>
    private Waveform? Tuning(int shift) =>
        Require(_lockedChannel == Channel, "a start without the PLL locked to the channel")
        && Require(_calibrated, "a start without the receiver's calibration")
        && Require(Registers["RX_SFD_TOC"] > 128, "RX_SFD_TOC is mistuned")
        && IsTuned(Dw3000Map.Tuning(Channel))
            ? new Waveform(Channel, (int)(Registers["CHAN_CTRL"] >> shift) & 0x1F)
            : null;
}
