namespace Rtls.Firmware.Board;

/// <summary>The bus to the radio. A call that throws counts as a fault of the radio.</summary>
public interface ISpiBus
{
    /// <summary>From now on the clock must not be faster than this.</summary>
    void SetSpeed(int hertz);

    /// <summary>One full-duplex transfer under one chip select. The arrays are equally long, and are used again.</summary>
    void Transfer(byte[] sent, byte[] received);
}
