using System.IO;
using System.Text;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Esp32;

/// <summary>The configuration, on the runtime's internal drive.</summary>
internal sealed class ConfigFile : IConfigStore
{
    private const string Drive = "I:\\";
    private const string Current = Drive + Node.ConfigFileName;
    private const string Next = Current + ".new";

    /// <returns>Null if the drive has no such file.</returns>
    public static string? ReadText(string name)
    {
        if (!File.Exists(Drive + name))
        {
            return null;
        }

        byte[] bytes = File.ReadAllBytes(Drive + name);
        return Encoding.UTF8.GetString(bytes, 0, bytes.Length);
    }

    public string? Read()
    {
        // The power failed between the last two steps of Write.
        if (!File.Exists(Current) && File.Exists(Next))
        {
            File.Move(Next, Current);
        }

        return ReadText(Node.ConfigFileName);
    }

    /// <summary>File.Move does not overwrite, hence three steps.</summary>
    public void Write(string text)
    {
        File.WriteAllText(Next, text);
        File.Delete(Current);
        File.Move(Next, Current);
    }
}
