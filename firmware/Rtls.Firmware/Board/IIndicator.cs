namespace Rtls.Firmware.Board;

/// <summary>A lamp that tells one board from the others.</summary>
public interface IIndicator
{
    void Show(bool lit);
}
