using Rtls.Firmware.Board;
using static Rtls.Firmware.Radios.Dw3000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>Takes a DW3000 from reset to tuned, in the order and with the values of the driver for Makerfabs' board.</summary>
internal sealed class Dw3000Startup(Dw3000Bus bus, IClock clock, int channel)
{
    public const uint ChannelControlBits = 0x1FFF;

    private const uint PreambleCode = 9;
    private const uint GainConfig0 = 0x1000_0240;

    /// <summary>The delimiter's type is 0, the IEEE one.</summary>
    public uint ChannelControl => (channel == 9 ? 1u : 0u) | (PreambleCode << 3) | (PreambleCode << 8);

    public void Run(uint delimiterTimeoutSymbols)
    {
        const uint IdleOnOscillator = 1 << 24, GainTableAt = 0x20;
        Await(SysStatus, 4, IdleOnOscillator, "The radio does not leave reset. Check its supply and the reset pin.");
        ApplyFactoryTrims();
        bool hasGainTable = bus.ReadOtp(GainTableAt) == GainConfig0;
        SetFrameFormat(delimiterTimeoutSymbols);
        TuneRadio();
        LockPll();
        LoadGainTable(hasGainTable);
        CalibrateReceiver();
        bus.Write(TxPower, 4, channel == 9 ? 0xFEFE_FEFE : 0xFDFD_FDFD);
    }

    private void ApplyFactoryTrims()
    {
        const uint RegulatorsAt = 0x04, BiasAt = 0x0A, CrystalAt = 0x1E, LoadRegulatorsAndBias = 0x180, UsualTrim = 0x2E;
        bool trimmed = bus.ReadOtp(RegulatorsAt) != 0 && bus.ReadOtp(RegulatorsAt + 1) != 0;
        uint bias = (bus.ReadOtp(BiasAt) >> 16) & 0x1F;
        if (trimmed && bias != 0)
        {
            bus.Modify(OtpCfg, 2, 0, LoadRegulatorsAndBias);
            bus.Modify(BiasCtrl, 2, 0x1F, bias);
        }

        uint trim = bus.ReadOtp(CrystalAt) & 0x7F;
        bus.Write(Xtal, 1, trim == 0 ? UsualTrim : trim);
    }

    private void SetFrameFormat(uint delimiterTimeoutSymbols)
    {
        // No long frames, fast header, scrambled timestamp sequence or phase difference: a DW1000 knows none of them.
        bus.Modify(SysCfg, 4, 0x3_B030, 0);

        const uint ParameterSet = 0x1800, ForShortPreambles = 0x1000, Load = 0x400, ChunkSize = 0x03;
        bus.Modify(OtpCfg, 4, ParameterSet, ForShortPreambles | Load);
        bus.Modify(Dtune0, 1, ChunkSize, 0);
        bus.Write(TxFctrlHi + 1, 1, 0);

        // The one departure from that driver: the manual and the vendor's later driver prefer this threshold.
        bus.Write(Dtune3, 4, 0xAF5F_35CC);
        bus.Modify(ChanCtrl, 4, ChannelControlBits, ChannelControl);

        const uint FastData = 0x400, Ranging = 0x800, PreambleLength = 0xF000, Symbols128 = 0x5000;
        bus.Modify(TxFctrl, 4, PreambleLength, FastData | Ranging | Symbols128);
        bus.Write(Dtune0 + 2, 2, delimiterTimeoutSymbols);
    }

    private void TuneRadio()
    {
        // The transmitter's low byte is the pulse width.
        bus.Write(TxCtrlHi, 4, channel == 9 ? 0x1C01_0034u : 0x1C07_1134u);
        bus.Write(PllCfg, 2, channel == 9 ? 0x0F3Cu : 0x1F3Cu);
        if (channel == 9)
        {
            bus.Write(RxCtrlHi, 4, 0x08B5_A833);
        }

        bus.Write(LdoRload + 1, 1, 0x14);
        bus.Write(TxCtrlLo + 2, 1, 0x0E);
        bus.Write(PllCal, 1, 0x81);
    }

    private void LockPll()
    {
        const uint Locked = 0x02, AutomaticClocks = 0x0200, GoToIdle = 0x01;
        bus.Write(SysStatus, 4, Locked);
        bus.Write(ClkCtrl, 2, AutomaticClocks);
        bus.Modify(SeqCtrl + 1, 1, 0, GoToIdle);
        Await(SysStatus, 1, Locked, "The radio's PLL does not lock. Check its supply.");
    }

    private void LoadGainTable(bool fromFactory)
    {
        const uint ForChannel9 = 0x2000, Load = 0x40, Threshold = 0x7E00;
        if (fromFactory)
        {
            bus.Modify(OtpCfg, 4, ForChannel9, (channel == 9 ? ForChannel9 : 0) | Load);
        }
        else
        {
            uint[] table = channel == 9
                ? new uint[] { 0x2_A8FE, 0x2_AC36, 0x2_A5FE, 0x2_AF3E, 0x2_AF7D, 0x2_AFB5, 0x2_AFB5 }
                : new uint[] { 0x1_C0FD, 0x1_C43E, 0x1_C6BE, 0x1_C77E, 0x1_CF36, 0x1_CFB5, 0x1_CFF5 };
            for (int n = 0; n < table.Length; n++)
            {
                bus.Write(DgcLut0 + (4 * n), 4, table[n]);
            }

            bus.Write(DgcCfg0, 4, GainConfig0);
            bus.Write(DgcCfg1, 4, 0x1B6D_A489);
        }

        bus.Modify(DgcCfg, 2, Threshold, 0x32 << 9);
    }

    private void CalibrateReceiver()
    {
        const uint Regulators = 0x0105, CalibrationMode = 0x2_0001, Begin = 0x10, Done = 0x01, Failed = 0x1FFF_FFFF;
        const string Fault = "The radio's receiver fails its calibration. Check its supply.";
        uint regulatorsBefore = bus.Read(LdoCtrl, 2);
        bus.Modify(LdoCtrl, 2, 0, Regulators);
        clock.Sleep(1);
        bus.Write(RxCalCfg, 4, CalibrationMode);
        bus.Modify(RxCalCfg, 1, 0, Begin);
        Await(RxCalSts, 1, Done, Fault);
        bus.Write(RxCalCfg, 1, 0);
        bus.Write(RxCalSts, 1, Done);

        // This bit makes the results readable.
        bus.Modify(RxCalCfg + 2, 1, 0, 0x01);
        if (bus.Read(RxCalResI, 4) == Failed || bus.Read(RxCalResQ, 4) == Failed)
        {
            throw new RadioException(Fault);
        }

        bus.Modify(LdoCtrl, 2, ~regulatorsBefore, 0);
    }

    private void Await(int address, int bytes, uint bit, string fault)
    {
        const int MostTries = 10;
        for (int tries = 0; (bus.Read(address, bytes) & bit) == 0; tries++)
        {
            if (tries == MostTries)
            {
                throw new RadioException(fault);
            }

            clock.Sleep(1);
        }
    }
}
