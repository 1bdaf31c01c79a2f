using Rtls.Firmware.Board;
using static Rtls.Firmware.Radios.Dw3000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>
/// Takes a DW3000 from reset to tuned, after dwt_initialise and dwt_configure. <see cref="Dw3000Bus"/> names the sources.
/// </summary>
internal sealed class Dw3000Startup(Dw3000Bus bus, IClock clock, int channel)
{
    /// <summary>CHAN_CTRL_RF_CHAN, _SFD_TYPE, _TX_PCODE and _RX_PCODE.</summary>
    public const uint ChannelControlBits = 0x1FFF;

    /// <summary>DWT_DGC_CFG0. A gain table in the factory's memory begins with it too.</summary>
    private const uint GainConfig0 = 0x1000_0240;

    /// <summary>The delimiter's type stays 0, for the IEEE one (DWT_SFD_IEEE_4A).</summary>
    public uint ChannelControl
    {
        get
        {
            const uint Channel9 = 0x01;         // CHAN_CTRL_RF_CHAN; clear for channel 5
            const uint PreambleCode = 9;        // The DW1000's on channel 5. It also selects 64 MHz pulses
            const int SendCodeShift = 3;        // CHAN_CTRL_TX_PCODE
            const int ReceiveCodeShift = 8;     // CHAN_CTRL_RX_PCODE
            return (IsChannel9 ? Channel9 : 0) | (PreambleCode << SendCodeShift) | (PreambleCode << ReceiveCodeShift);
        }
    }

    private bool IsChannel9 => channel == 9;

    /// <summary>The low byte is the pulse's width: RF_TXCTRL_CH9 and _CH5; manual, table 30.</summary>
    private uint Transmitter => IsChannel9 ? 0x1C01_0034u : 0x1C07_1134u;

    /// <summary>Sets the carrier: RF_PLL_CFG_CH9 and _CH5; manual, table 35.</summary>
    private uint Synthesizer => IsChannel9 ? 0x0F3Cu : 0x1F3Cu;

    /// <summary>Not calibrated: txconfig_options_ch9 and txconfig_options in dw3000_config_options.cpp.</summary>
    private uint TransmitGains => IsChannel9 ? 0xFEFE_FEFE : 0xFDFD_FDFD;

    /// <summary>For 64 MHz pulses: CH9_DGC_LUT_0 to _6, and CH5_DGC_LUT_0 to _6; manual, table 24.</summary>
    private uint[] GainTable => IsChannel9
        ? new uint[] { 0x2_A8FE, 0x2_AC36, 0x2_A5FE, 0x2_AF3E, 0x2_AF7D, 0x2_AFB5, 0x2_AFB5 }
        : new uint[] { 0x1_C0FD, 0x1_C43E, 0x1_C6BE, 0x1_C77E, 0x1_CF36, 0x1_CFB5, 0x1_CFF5 };

    public void Run(uint delimiterTimeoutSymbols)
    {
        const uint IdleOnOscillator = 1 << 24;  // SYS_STATUS_RCINIT: ready to be set up (dwt_checkidlerc)
        const uint GainTableAt = 0x20;          // DGC_TUNE_ADDRESS
        Await(SysStatus, 4, IdleOnOscillator, "The radio does not leave reset. Check its supply and the reset pin.");
        ApplyRegulatorTrims();
        ApplyCrystalTrim();
        bool hasGainTable = bus.ReadOtp(GainTableAt) == GainConfig0;
        SwitchOffNewerFormats();
        TuneForPreamble();
        bus.Modify(ChanCtrl, 4, ChannelControlBits, ChannelControl);
        SetFrameFormat();
        bus.Write(RxSfdToc, 2, delimiterTimeoutSymbols);
        TuneRadio();
        LockPll();
        LoadGainTable(hasGainTable);
        CalibrateReceiver();
        bus.Write(TxPower, 4, TransmitGains);
    }

    /// <summary>Only on a chip that has all three trims: dwt_initialise and _dwt_prog_ldo_and_bias_tune.</summary>
    private void ApplyRegulatorTrims()
    {
        const uint LowTrimAt = 0x04;    // LDOTUNELO_ADDRESS
        const uint HighTrimAt = 0x05;   // LDOTUNEHI_ADDRESS
        const uint BiasAt = 0x0A;       // BIAS_TUNE_ADDRESS
        const int BiasShift = 16;       // Its place in that word
        const uint BiasBits = 0x1F;     // BIAS_CTRL_BIAS_MASK
        const uint LoadTrims = 0x180;   // LDO_BIAS_KICK
        bool trimmed = bus.ReadOtp(LowTrimAt) != 0 && bus.ReadOtp(HighTrimAt) != 0;
        uint bias = (bus.ReadOtp(BiasAt) >> BiasShift) & BiasBits;
        if (trimmed && bias != 0)
        {
            bus.Modify(OtpCfg, 2, 0, LoadTrims);
            bus.Modify(BiasCtrl, 2, BiasBits, bias);
        }
    }

    private void ApplyCrystalTrim()
    {
        const uint TrimAt = 0x1E;       // XTRIM_ADDRESS
        const uint TrimBits = 0x7F;     // As in dwt_initialise. The manual, 8.2.10.4, has six bits
        const uint UsualTrim = 0x2E;    // For a crystal that was not trimmed: dwt_initialise
        uint trim = bus.ReadOtp(TrimAt) & TrimBits;
        bus.Write(Xtal, 1, trim == 0 ? UsualTrim : trim);
    }

    /// <summary>So that a DW1000, set as its driver here sets it, understands the frames.</summary>
    private void SwitchOffNewerFormats()
    {
        const uint LongFrames = 0x10;           // SYS_CFG_PHR_MODE
        const uint FastHeader = 0x20;           // SYS_CFG_PHR_6M8
        const uint ScrambledSequence = 0xB000;  // SYS_CFG_CP_SPC and SYS_CFG_CP_SDC
        const uint PhaseDifference = 0x3_0000;  // SYS_CFG_PDOA_MODE
        bus.Modify(SysCfg, 4, LongFrames | FastHeader | ScrambledSequence | PhaseDifference, 0);
    }

    private void TuneForPreamble()
    {
        const uint ParameterSetBits = 0x1800;   // OTP_CFG_OPS_ID
        const uint ForShortPreambles = 0x1000;  // DWT_OPSET_SHORT: under 256 symbols
        const uint LoadParameterSet = 0x400;    // OTP_CFG_OPS_KICK
        bus.Modify(OtpCfg, 4, ParameterSetBits, ForShortPreambles | LoadParameterSet);

        // The manual, 8.2.7.1, would also clear bit 4. Neither driver does.
        const uint ChunkSizeBits = 0x03;        // DTUNE0_PRE_PAC_SYM
        const uint ChunksOf8 = 0;               // DWT_PAC8: for 128 symbols or fewer
        bus.Modify(Dtune0, 1, ChunkSizeBits, ChunksOf8);

        const uint UsualLength = 0;             // Leaves the length to TxFctrl: dwt_setplenfine in dwt_configure
        bus.Write(FinePlen, 1, UsualLength);

        // A departure from the driver, which keeps the default. The manual, 8.2.7.4, asks for this one.
        const uint Threshold = 0xAF5F_35CC;     // The later driver's PD_THRESH_OPTIMAL
        bus.Write(Dtune3, 4, Threshold);
    }

    private void SetFrameFormat()
    {
        const uint FastData = 0x400;            // TX_FCTRL_TXBR: 6.8 Mbit/s
        const uint Ranging = 0x800;             // TX_FCTRL_TR
        const uint PreambleLengthBits = 0xF000; // TX_FCTRL_TXPSR
        const uint Symbols128 = 0x5000;         // DWT_PLEN_128, in those bits
        bus.Modify(TxFctrl, 4, PreambleLengthBits, FastData | Ranging | Symbols128);
    }

    private void TuneRadio()
    {
        const uint ReceiverOnChannel9 = 0x08B5_A833;    // RF_RXCTRL_CH9. Channel 5 keeps the default
        const uint RegulatorLoad = 0x14;                // LDO_RLOAD_VAL_B1; manual, 8.2.8.10
        const uint TransmitterBias = 0x0E;              // RF_TXCTRL_LO_B2; manual, 8.2.8.4
        const uint LongerLockDelay = 0x81;              // RF_PLL_CFG_LD; manual, 8.2.10.3
        bus.Write(TxCtrlHi, 4, Transmitter);
        bus.Write(PllCfg, 2, Synthesizer);
        if (IsChannel9)
        {
            bus.Write(RxCtrlHi, 4, ReceiverOnChannel9);
        }

        bus.Write(LdoRload, 1, RegulatorLoad);
        bus.Write(TxCtrlLoByte2, 1, TransmitterBias);
        bus.Write(PllCal, 1, LongerLockDelay);
    }

    /// <summary>The PLL calibrates itself on the chip's way to idle: dwt_setdwstate.</summary>
    private void LockPll()
    {
        const uint Locked = 0x02;               // SYS_STATUS_CP_LOCK. Cleared first, so that an old lock does not count
        const uint AutomaticClocks = 0x0200;    // The low half of DWT_AUTO_CLKS
        const uint GoToIdle = 0x01;             // SEQ_CTRL_AINIT2IDLE
        bus.Write(SysStatus, 4, Locked);
        bus.Write(ClkCtrl, 2, AutomaticClocks);
        bus.Modify(SeqCtrlByte1, 1, 0, GoToIdle);
        Await(SysStatus, 1, Locked, "The radio's PLL does not lock. Check its supply.");
    }

    /// <summary>The factory's table as in _dwt_kick_dgc_on_wakeup, or else the driver's as in dwt_configmrxlut.</summary>
    private void LoadGainTable(bool fromFactory)
    {
        const uint ForChannel9 = 0x2000;        // OTP_CFG_DGC_SEL
        const uint Load = 0x40;                 // OTP_CFG_DGC_KICK
        const uint GainConfig1 = 0x1B6D_A489;   // DWT_DGC_CFG1; manual, table 24
        if (fromFactory)
        {
            bus.Modify(OtpCfg, 4, ForChannel9, (IsChannel9 ? ForChannel9 : 0) | Load);
        }
        else
        {
            uint[] table = GainTable;
            for (int n = 0; n < table.Length; n++)
            {
                bus.Write(DgcLut0 + (sizeof(uint) * n), 4, table[n]);
            }

            bus.Write(DgcCfg0, 4, GainConfig0);
            bus.Write(DgcCfg1, 4, GainConfig1);
        }

        const uint ThresholdBits = 0x7E00;      // DGC_CFG_THR_64
        const uint ForPulses64MHz = 0x32 << 9;  // DWT_DGC_CFG, in those bits; manual, 8.2.4.1
        bus.Modify(DgcCfg, 2, ThresholdBits, ForPulses64MHz);
    }

    /// <summary>After dwt_pgf_cal and dwt_run_pgfcal. A receiver that fails must not be used (manual, 8.2.5.3).</summary>
    private void CalibrateReceiver()
    {
        const uint Regulators = 0x0105;     // LDO_CTRL_LDO_VDDIF2_EN, _VDDMS3_EN and _VDDMS1_EN: those that it needs
        const int SettlingMs = 1;           // The later driver waits 20 µs, in ull_pgf_cal
        uint regulatorsBefore = bus.Read(LdoCtrl, 2);
        bus.Modify(LdoCtrl, 2, 0, Regulators);
        clock.Sleep(SettlingMs);

        const uint NormalMode = 0;          // RX_CAL_CFG_CAL_MODE
        const uint CalibrationMode = 1;
        const uint Delay = 2 << 16;         // RX_CAL_CFG_COMP_DLY, at the one value that the manual allows
        const uint Begin = 0x10;            // RX_CAL_CFG_CAL_EN
        const uint Done = 0x01;             // Cleared by writing it
        const string Fault = "The radio's receiver fails its calibration. Check its supply.";
        bus.Write(RxCalCfg, 4, Delay | CalibrationMode);
        bus.Modify(RxCalCfg, 1, 0, Begin);
        Await(RxCalSts, 1, Done, Fault);
        bus.Write(RxCalCfg, 1, NormalMode);
        bus.Write(RxCalSts, 1, Done);

        const uint ShowResults = 0x01;      // As in dwt_run_pgfcal. The manual, 8.2.5.2, does not mention it
        const uint Failed = 0x1FFF_FFFF;    // ERR_RX_CAL_FAIL
        bus.Modify(RxCalCompDly, 1, 0, ShowResults);
        if (bus.Read(RxCalResI, 4) == Failed || bus.Read(RxCalResQ, 4) == Failed)
        {
            throw new RadioException(Fault);
        }

        bus.Modify(LdoCtrl, 2, ~regulatorsBefore, 0);
    }

    private void Await(int address, int bytes, uint bit, string fault)
    {
        // Ample: the driver gives the PLL six tries, 20 µs apart (MAX_RETRIES_FOR_PLL).
        const int MostTries = 10, PauseMs = 1;
        for (int tries = 0; (bus.Read(address, bytes) & bit) == 0; tries++)
        {
            if (tries == MostTries)
            {
                throw new RadioException(fault);
            }

            clock.Sleep(PauseMs);
        }
    }
}
