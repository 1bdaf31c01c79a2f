using System.Globalization;
using Rtls.Files;

namespace Rtls.Rf;

/// <summary>Frequencies as people write them. In the code they are doubles, in hertz.</summary>
internal static class Frequency
{
    private static readonly (string Name, double Hz)[] Units = [("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1)];

    /// <summary>Reads "3.1GHz" or "500 MHz", in any letter case, as hertz.</summary>
    public static double Parse(string text)
    {
        string typed = text.Trim(), shown = Spelling.Excerpt(typed);
        var unit = Units.FirstOrDefault(u => typed.EndsWith(u.Name, StringComparison.OrdinalIgnoreCase));
        string digits = typed[..^(unit.Name?.Length ?? 0)].TrimEnd();
        if (!decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            throw new InputException($"'{shown}' is not a frequency.", "Write it like 3.1GHz or 500MHz, with a decimal point.");
        }

        if (number is <= 0 or > 1e15m)
        {
            throw new InputException($"The frequency '{shown}' is out of range.", "Give one above zero, like 3.1GHz.");
        }

        // The product is decimal so that 4.1GHz and 4100MHz are the same double.
        return unit.Name is null
            ? throw new InputException($"The frequency '{shown}' has no unit.", "Add GHz, MHz, kHz or Hz, as in 3.1GHz.")
            : (double)(number * (decimal)unit.Hz);
    }

    /// <summary>Writes up to six digits, in the largest unit that leaves a whole part.</summary>
    public static string Format(double hz)
    {
        var unit = Units.FirstOrDefault(u => Math.Abs(hz) >= u.Hz, Units[^1]);
        return FormattableString.Invariant($"{hz / unit.Hz:G6} {unit.Name}");
    }
}
