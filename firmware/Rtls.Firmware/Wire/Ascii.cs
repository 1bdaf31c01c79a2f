namespace Rtls.Firmware.Wire;

/// <summary>Status and commands are printable ASCII in lines. Anything else turns into a question mark.</summary>
internal static class Ascii
{
    public static byte[] Encode(string text)
    {
        char[] letters = text.ToCharArray();
        var bytes = new byte[letters.Length];
        for (int n = 0; n < bytes.Length; n++)
        {
            bytes[n] = (byte)Clean(letters[n]);
        }

        return bytes;
    }

    public static string Decode(byte[] bytes)
    {
        var letters = new char[bytes.Length];
        for (int n = 0; n < bytes.Length; n++)
        {
            letters[n] = Clean((char)bytes[n]);
        }

        return new string(letters);
    }

    /// <summary>Makes any text, such as an exception's message, fit for a value.</summary>
    public static string OneLine(string text)
    {
        const int MostLetters = 200;
        char[] letters = (text.Length > MostLetters ? text.Substring(0, MostLetters) : text).ToCharArray();
        for (int n = 0; n < letters.Length; n++)
        {
            letters[n] = letters[n] < ' ' ? ' ' : letters[n];
        }

        return new string(letters);
    }

    private static char Clean(char letter) => letter is (>= ' ' and <= '~') or '\n' or '\r' ? letter : '?';
}
