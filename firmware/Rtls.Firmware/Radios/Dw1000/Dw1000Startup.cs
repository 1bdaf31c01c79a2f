using Rtls.Firmware.Board;
using static Rtls.Firmware.Radios.Dw1000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>
/// Takes a DW1000 from reset to tuned, after dwt_initialise and dwt_configure. <see cref="Dw1000Bus"/> names the sources.
/// Most tuning values come without an explanation, so their names say what they depend on.
/// </summary>
internal sealed class Dw1000Startup(Dw1000Bus bus, IClock clock, int channel)
{
    /// <summary>Sending and receiving alike. The delimiter's bits stay 0, for the IEEE one.</summary>
    public uint ChannelControl
    {
        get
        {
            const int ReceiveChannelShift = 4;  // CHAN_CTRL_RX_CHAN_SHIFT; the sending channel lies below it
            const uint Pulses64MHz = 0x8_0000;  // CHAN_CTRL_RXFPRF_64
            const int SendCodeShift = 22;       // CHAN_CTRL_TX_PCOD_SHIFT
            const int ReceiveCodeShift = 27;    // CHAN_CTRL_RX_PCOD_SHIFT
            return (uint)(channel | (channel << ReceiveChannelShift)) | Pulses64MHz
                | (PreambleCode << SendCodeShift) | (PreambleCode << ReceiveCodeShift);
        }
    }

    /// <summary>Channels 4 and 7 are the wide ones (dwt_configure).</summary>
    private bool IsWide => channel is 4 or 7;

    /// <summary>The first that suits 64 MHz pulses: manual, 10.5, as quoted in os.mbed.com/users/AndyA/code/DW1000.</summary>
    private uint PreambleCode => IsWide ? 17u : 9u;

    /// <summary>Sets the carrier, which 4 shares with 2, and 7 with 5: FS_PLLCFG_CH1 to _CH7.</summary>
    private uint Synthesizer => channel switch { 1 => 0x0900_0407, 2 or 4 => 0x0840_0508, 3 => 0x0840_1009, _ => 0x0800_041D };

    /// <summary>FS_PLLTUNE_CH1 to _CH7.</summary>
    private uint SynthesizerTuning => channel switch { 1 => 0x1E, 2 or 4 => 0x26, 3 => 0x56, _ => 0xBE };

    /// <summary>RF_RXCTRLH_WBW and RF_RXCTRLH_NBW.</summary>
    private uint ReceiverBandwidth => IsWide ? 0xBCu : 0xD8u;

    /// <summary>Tunes the mixer: RF_TXCTRL_CH1 to _CH7. Other drivers have 0x1E_3FE0 on channel 5.</summary>
    private uint Transmitter =>
        channel switch { 1 => 0x00_5C40, 2 => 0x04_5CA0, 3 => 0x08_6CC0, 4 => 0x04_5C80, 5 => 0x1E_3FE3, _ => 0x1E_7DE0 };

    /// <summary>Sets the bandwidth sent: TC_PGDELAY_CH1 to _CH7. Other drivers have 0xC0 on channel 5.</summary>
    private uint PulseWidth => channel switch { 1 => 0xC9, 2 => 0xC2, 3 => 0xC5, 4 => 0x95, 5 => 0xB5, _ => 0x93 };

    /// <summary>
    /// A gain for each of four durations of frame, since a short frame may be louder (manual, 7.2.31). Decawave's driver has no
    /// values. These are for 64 MHz pulses with smart power, from DW1000.cpp of github.com/thotro/arduino-dw1000.
    /// </summary>
    private uint TransmitGains =>
        channel switch { 1 or 2 => 0x0727_4767, 3 => 0x2B4B_6B8B, 4 => 0x3A5A_7A9A, 5 => 0x2545_6585, _ => 0x5171_B1D1 };

    public void Run()
    {
        const uint SystemClockOnCrystal = 0x01; // PMSC_CTRL0_SYSCLKS_19M: the factory's memory reads reliably on no other
        const uint DetectPllLock = 0x04;        // EC_CTRL_PLLLCK: makes the status's lock bit reliable
        bus.Write(PmscCtrl0, 1, SystemClockOnCrystal);
        bus.Write(EcCtrl, 1, DetectPllLock);
        ApplyRegulatorTrim();
        ApplyCrystalTrim();
        LoadMicrocode();
        TuneRadio();
        TuneLeadingEdgeDetector();
        TuneDigitalReceiver();
        TuneGainControl();
        bus.Write(ChanCtrl, 4, ChannelControl);
    }

    private void ApplyRegulatorTrim()
    {
        const uint TrimAt = 0x04;       // LDOTUNE_ADDRESS
        const uint FirstByte = 0xFF;    // 0 on a chip that was not trimmed: dwt_initialise
        const uint LoadTrim = 0x02;     // OTP_SF_LDO_KICK
        if ((bus.ReadOtp(TrimAt) & FirstByte) != 0)
        {
            bus.Write(OtpSf, 1, LoadTrim);
        }
    }

    private void ApplyCrystalTrim()
    {
        const uint TrimAt = 0x1E;       // XTRIM_ADDRESS
        const uint TrimBits = 0x1F;     // FS_XTALT_MASK
        const uint MiddleTrim = 0x10;   // FS_XTALT_MIDRANGE, for a crystal that was not trimmed
        const uint Reserved = 0x60;     // The chip may fail with any other top bits: dwt_setxtaltrim
        uint trim = bus.ReadOtp(TrimAt) & TrimBits;
        bus.Write(FsXtalt, 1, Reserved | (trim == 0 ? MiddleTrim : trim));
    }

    /// <summary>The leading-edge detector's program. Without it the chip still gives timestamps, but wrong ones.</summary>
    private void LoadMicrocode()
    {
        const uint LoadingClocks = 0x03;    // FORCE_LDE in _dwt_enableclocks
        const uint Load = 0x8000;           // OTP_CTRL_LDELOAD
        const int LoadingMs = 2;            // It takes 120 µs at most: _dwt_loaducodefromrom
        bus.Write(PmscClockEnables, 1, LoadingClocks);
        bus.Write(OtpCtrl, 2, Load);
        clock.Sleep(LoadingMs);

        // ENABLE_ALL_SEQ in _dwt_enableclocks. The low byte goes first: it hands the clocks back to the sequencer.
        const uint AutomaticSources = 0x00, UsualClocks = 0x02;
        bus.Write(PmscCtrl0, 1, AutomaticSources);
        bus.Write(PmscClockEnables, 1, UsualClocks);
    }

    private void TuneRadio()
    {
        bus.Write(FsPllCfg, 4, Synthesizer);
        bus.Write(FsPllTune, 1, SynthesizerTuning);
        bus.Write(RfRxCtrlH, 1, ReceiverBandwidth);
        bus.Write(RfTxCtrl, 4, Transmitter);
        bus.Write(TcPgDelay, 1, PulseWidth);
        bus.Write(TxPower, 4, TransmitGains);
    }

    private void TuneLeadingEdgeDetector()
    {
        // Keeps a replica of the pulse from being taken for the first path.
        const uint ForCode9 = 0x28F4;       // LDE_REPC_PCODE_9
        const uint ForCode17 = 0x3332;      // LDE_REPC_PCODE_17
        bus.Write(LdeRepc, 2, IsWide ? ForCode17 : ForCode9);

        // The first path's threshold. The default of 12 finds weaker paths, and 13 is truer in plain sight (manual, 7.2.47.2).
        const uint NoiseMultiplier = 13;    // N_STD_FACTOR
        const uint PeakMultiplier = 3 << 5; // PEAK_MULTPLIER (so spelled)
        bus.Write(LdeCfg1, 1, PeakMultiplier | NoiseMultiplier);

        const uint ForPulses64MHz = 0x0607; // LDE_PARAM3_64
        bus.Write(LdeCfg2, 2, ForPulses64MHz);
    }

    private void TuneDigitalReceiver()
    {
        const uint ForIeeeDelimiter = 0x0001;       // DRX_TUNE0b_6M8_STD
        const uint ForPulses64MHz = 0x008D;         // DRX_TUNE1a_PRF64
        const uint ForFastData = 0x0020;            // DRX_TUNE1b_850K_6M8
        const uint For128SymbolsOrMore = 0x28;      // DRX_TUNE4H_PRE128PLUS
        const uint ForChunksOf8 = 0x313B_006B;      // DRX_TUNE2_PRF64_PAC8: the preamble is sought 8 symbols at a time
        bus.Write(DrxTune0b, 2, ForIeeeDelimiter);
        bus.Write(DrxTune1a, 2, ForPulses64MHz);
        bus.Write(DrxTune1b, 2, ForFastData);
        bus.Write(DrxTune4H, 1, For128SymbolsOrMore);
        bus.Write(DrxTune2, 4, ForChunksOf8);
    }

    private void TuneGainControl()
    {
        const uint ForPulses64MHz = 0x889B;         // AGC_TUNE1_64M
        const uint FixedTuning2 = 0x2502_A907;      // AGC_TUNE2_VAL
        const uint FixedTuning3 = 0x0035;           // AGC_TUNE3_VAL. Decawave/uwb-dw1000 has 0x55
        bus.Write(AgcTune2, 4, FixedTuning2);
        bus.Write(AgcTune1, 2, ForPulses64MHz);
        bus.Write(AgcTune3, 2, FixedTuning3);
    }
}
