namespace Rtls.Firmware.Board;

/// <summary>The radio's reset line. The radio pulls it up itself, and it must never be driven high.</summary>
public interface IResetPin
{
    /// <summary>Drives the line low.</summary>
    void Hold();

    /// <summary>Lets the line float.</summary>
    void Release();
}
