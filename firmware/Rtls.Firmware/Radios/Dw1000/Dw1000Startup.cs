using Rtls.Firmware.Board;
using static Rtls.Firmware.Radios.Dw1000Bus;

namespace Rtls.Firmware.Radios;

/// <summary>Takes a DW1000 from reset to tuned, in the vendor's order and with the vendor's values.</summary>
internal sealed class Dw1000Startup(Dw1000Bus bus, IClock clock, int channel)
{
    private const uint Pulses64MHz = 2;

    /// <summary>Channels 4 and 7 are the wide ones, and have their own preamble codes.</summary>
    private bool IsWide => channel is 4 or 7;

    private uint PreambleCode => IsWide ? 17u : 9u;

    public uint ChannelControl => ((uint)channel * 0x11) | (Pulses64MHz << 18) | (PreambleCode << 22) | (PreambleCode << 27);

    public void Run()
    {
        const uint SystemClockOnCrystal = 0x01, DetectPllLock = 0x04;
        bus.Write(PmscCtrl0, 1, SystemClockOnCrystal);
        bus.Write(EcCtrl, 1, DetectPllLock);
        ApplyFactoryTrims();
        LoadMicrocode();
        TuneRadio();
        TuneReceiver();
        bus.Write(ChanCtrl, 4, ChannelControl);
    }

    private void ApplyFactoryTrims()
    {
        const uint RegulatorTrimAt = 0x04, CrystalTrimAt = 0x1E, LoadRegulatorTrim = 0x02, MiddleTrim = 0x10, Reserved = 0x60;
        if ((bus.ReadOtp(RegulatorTrimAt) & 0xFF) != 0)
        {
            bus.Write(OtpSf, 1, LoadRegulatorTrim);
        }

        uint trim = bus.ReadOtp(CrystalTrimAt) & 0x1F;
        bus.Write(FsXtalt, 1, Reserved | (trim == 0 ? MiddleTrim : trim));
    }

    /// <summary>The leading-edge detector's program. Without it the chip still gives timestamps, but wrong ones.</summary>
    private void LoadMicrocode()
    {
        const uint LoadingClocks = 0x03, Load = 0x8000, UsualClocks = 0x02;
        bus.Write(PmscCtrl0 + 1, 1, LoadingClocks);
        bus.Write(OtpCtrl, 2, Load);
        clock.Sleep(2);

        // The low byte goes first: it hands the clocks back to the sequencer.
        bus.Write(PmscCtrl0, 1, 0);
        bus.Write(PmscCtrl0 + 1, 1, UsualClocks);
    }

    private void TuneRadio()
    {
        // Synthesizer, its trim, transmitter, pulse width, and the reference powers for 64 MHz with smart power on.
        uint[] row = channel switch
        {
            1 => new uint[] { 0x0900_0407, 0x1E, 0x0000_5C40, 0xC9, 0x0727_4767 },
            2 => new uint[] { 0x0840_0508, 0x26, 0x0004_5CA0, 0xC2, 0x0727_4767 },
            3 => new uint[] { 0x0840_1009, 0x56, 0x0008_6CC0, 0xC5, 0x2B4B_6B8B },
            4 => new uint[] { 0x0840_0508, 0x26, 0x0004_5C80, 0x95, 0x3A5A_7A9A },
            5 => new uint[] { 0x0800_041D, 0xBE, 0x001E_3FE3, 0xB5, 0x2545_6585 },
            _ => new uint[] { 0x0800_041D, 0xBE, 0x001E_7DE0, 0x93, 0x5171_B1D1 },
        };
        bus.Write(FsPllCfg, 4, row[0]);
        bus.Write(FsPllTune, 1, row[1]);
        bus.Write(RfRxCtrlH, 1, IsWide ? 0xBCu : 0xD8u);
        bus.Write(RfTxCtrl, 4, row[2]);
        bus.Write(TcPgDelay, 1, row[3]);
        bus.Write(TxPower, 4, row[4]);
    }

    private void TuneReceiver()
    {
        bus.Write(LdeRepc, 2, IsWide ? 0x3332u : 0x28F4u);
        bus.Write(LdeCfg1, 1, 0x6D);
        bus.Write(LdeCfg2, 2, 0x0607);
        bus.Write(DrxTune0b, 2, 0x0001);
        bus.Write(DrxTune1a, 2, 0x008D);
        bus.Write(DrxTune1b, 2, 0x0020);
        bus.Write(DrxTune4H, 1, 0x28);
        bus.Write(DrxTune2, 4, 0x313B_006B);
        bus.Write(AgcTune2, 4, 0x2502_A907);
        bus.Write(AgcTune1, 2, 0x889B);
        bus.Write(AgcTune3, 2, 0x0035);
    }
}
