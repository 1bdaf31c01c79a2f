namespace Rtls.Firmware.Board;

/// <summary>Keeps the file <see cref="Node.ConfigFileName"/>, in UTF-8.</summary>
public interface IConfigStore
{
    /// <returns>Null if there is no such file.</returns>
    string? Read();

    /// <summary>Replaces the file, or throws. A power cut should leave the old text or the new.</summary>
    void Write(string text);
}
