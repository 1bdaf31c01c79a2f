namespace Rtls.Simulation.Chips;

/// <summary>A DW1000 with one receive buffer.</summary>
internal sealed class Dw1000Model(Func<double> boardNowS, Random random) : ChipModel(Dw1000Map.Registers, boardNowS, random)
{
    /// <summary>What a timestamp is off by when a rule for it was broken: about 10 m. The size is arbitrary.</summary>
    public const int SpoiledTicks = 2000;

    private const ulong HalfPeriodWarning = 1UL << 27, PowerUpError = 1UL << 34;
    private const double MicrocodeS = 150e-6, PowerUpS = 10e-6;
    private const int Symbols = 120;

    private double _loadingSinceS = double.NaN;
    private bool _hasMicrocode;
    private bool _needsReceiverReset;

    public override int AntennaDelayTicks => 16436;

    protected override double StartUpS => 4e-3;

    protected override int FastestHertz => SystemClockIsCrystal || SinceResetS < StartUpS + 1e-3 ? 3_000_000 : 20_000_000;

    private bool SystemClockIsCrystal => (Registers["PMSC_CTRL0"] & 3) == 1;

    public override void OnFrame(byte[] frame, long ticks, double powerDbm)
    {
        bool trusty = Require(_hasMicrocode, "reception without the microcode")
            & Require(!_needsReceiverReset, "reception after an error without a receiver reset");
        _needsReceiverReset = false;
        Registers["RX_STAMP"] = (ulong)(ticks + (trusty ? 0 : SpoiledTicks)) - Registers["LDE_RXANTD"];
        Registers["RX_FINFO"] = (ulong)(frame.Length + 2) | 0x2C000 | ((ulong)Symbols << 20);
        frame.CopyTo(Registers.Bytes("RX_BUFFER"));

        // With no echoes, all the power is in the first path's three samples.
        double energy = Math.Pow(10, (powerDbm + 121.74) / 10) * Symbols * Symbols;
        Registers["CIR_PWR"] = ushort.CreateSaturating(Math.Round(energy / 131072));
        Registers["FP_AMPL1"] = ushort.CreateSaturating(Math.Sqrt(0.2 * energy));
        Registers["FP_AMPL2"] = ushort.CreateSaturating(Math.Sqrt(0.5 * energy));
        Registers["FP_AMPL3"] = ushort.CreateSaturating(Math.Sqrt(0.3 * energy));
        Registers["SYS_STATUS"] |= 0x6F00;
    }

    public override void OnDamagedFrame()
    {
        _needsReceiverReset = true;
        Registers["SYS_STATUS"] |= 0x1300;
    }

    protected override void Decode(byte[] sent, byte[] received)
    {
        int header = (sent[0] & 0x40) == 0 ? 1 : (sent[1] & 0x80) == 0 ? 2 : 3;
        int offset = header == 1 ? 0 : (sent[1] & 0x7F) | (header == 3 ? sent[2] << 7 : 0);
        if (sent[0] >= 0x80)
        {
            Write(sent[0] & 0x3F, offset, sent.AsSpan(header));
        }
        else
        {
            Read(sent[0] & 0x3F, offset, received.AsSpan(header));
        }
    }

    protected override void OnReset() => (_loadingSinceS, _hasMicrocode, _needsReceiverReset) = (double.NaN, false, false);

    protected override void BeforeRead(string name)
    {
        if (name == "SYS_TIME")
        {
            Registers[name] = (ulong)FrontEnd.Ticks(NowS) >> 9 << 9;
        }
    }

    protected override void AfterWrite(string name, ulong written)
    {
        switch (name)
        {
            case "SYS_CTRL":
                Registers[name] = 0;
                Control(written);
                break;
            case "OTP_CTRL":
                ControlOtp(written);
                break;
            case "PMSC_CTRL0":
                ChangeClocks();
                break;
        }
    }

    private void ControlOtp(ulong written)
    {
        if ((written & 3) == 3 && Require(SystemClockIsCrystal, "the one-time memory read on the PLL's clock"))
        {
            Registers["OTP_RDAT"] = Otp.GetValueOrDefault(Registers["OTP_ADDR"]);
        }

        if ((written & 0x8000) != 0 && Require((Registers["PMSC_CTRL0"] & 0x303) == 0x301, "microcode load on the wrong clocks"))
        {
            _loadingSinceS = NowS;
        }
    }

    private void ChangeClocks()
    {
        _needsReceiverReset &= (Registers["PMSC_CTRL0"] >> 28) != 0xE;
        if (!double.IsNaN(_loadingSinceS))
        {
            _hasMicrocode = Require(NowS - _loadingSinceS >= MicrocodeS, "microcode load cut short");
            _loadingSinceS = double.NaN;
        }
    }

    private void Control(ulong bits)
    {
        if ((bits & 0x40) != 0)
        {
            FrontEnd.SwitchOff(NowS);
            Registers["SYS_STATUS"] &= ~(HalfPeriodWarning | PowerUpError);
        }
        else if ((bits & 0x102) != 0 && Require(!FrontEnd.IsOn(NowS), "a start while the transceiver is on"))
        {
            if ((bits & 0x02) != 0)
            {
                Send(delayed: (bits & 0x04) != 0, thenListen: (bits & 0x80) != 0);
            }
            else
            {
                FrontEnd.Listen(Tuning(shift: 27), NowS);
            }
        }
    }

    private void Send(bool delayed, bool thenListen)
    {
        double waitS = RadioFrontEnd.PreambleS + PowerUpS;
        if (delayed)
        {
            waitS = FrontEnd.SecondsUntil((long)(Registers["DX_TIME"] >> 9 << 9) + AntennaDelayTicks, NowS);
            bool missed = waitS < RadioFrontEnd.PreambleS;
            waitS += missed ? Crystal.WrapS : 0;
            Registers["SYS_STATUS"] |= waitS > Crystal.WrapS / 2 ? HalfPeriodWarning
                : waitS < RadioFrontEnd.PreambleS + PowerUpS ? PowerUpError : 0;

            // Erratum TX-1 strikes a real chip only now and then. Here it always does.
            if (!Require((Registers["PMSC_CTRL0"] & 0x30) == 0x20, "a delayed send on the automatic clock"))
            {
                return;
            }
        }

        // A transmitter that is still powering up spoils the frame.
        var waveform = (Registers["SYS_STATUS"] & PowerUpError) == 0 ? Tuning(shift: 22) : null;
        FrontEnd.Send(FrameToSend((int)(Registers["TX_FCTRL"] & 0x7F)), waveform, NowS + waitS, thenListen);
    }

    /// <param name="shift">Of the receiver's or the transmitter's preamble code.</param>
    private Waveform? Tuning(int shift)
    {
        ulong control = Registers["CHAN_CTRL"];
        var (channel, code) = ((int)(control & 0xF), (int)(control >> shift) & 0x1F);
        return Require((Registers["PMSC_CTRL0"] & 0xF0000003) is 0xF0000000 or 0xF0000002, "a start on the crystal or in reset")
            && Require((int)(control >> 4 & 0xF) == channel && Dw1000Map.Allows(channel, code), "CHAN_CTRL is mistuned")
            && Require(Registers["DRX_SFDTOC"] > 128, "DRX_SFDTOC is mistuned")
            && IsTuned(Dw1000Map.Tuning(channel, code))
            ? new Waveform(channel, code)
            : null;
    }
}
