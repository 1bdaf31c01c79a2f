using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;

namespace Rtls.Firmware.Settings;

/// <summary>A kind of radio: all that is known of it outside its folder. <see cref="ChipTable"/> has one of each.</summary>
internal abstract class Chip
{
    /// <summary>Its word in board profiles, configurations and statuses, in lower case.</summary>
    public abstract string Name { get; }

    /// <summary>IEEE 802.15.4's numbers, rising.</summary>
    public abstract int[] Channels { get; }

    /// <summary>Each way, for a board that has not been calibrated.</summary>
    public abstract int TypicalAntennaDelayTicks { get; }

    public bool HasChannel(int number)
    {
        foreach (int channel in Channels)
        {
            if (channel == number)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes the driver, which leaves the bus alone until it is started.</summary>
    public abstract Transceiver Open(ISpiBus spi, IResetPin reset, IClock clock, Config config);
}
