using Rtls.Firmware.Settings;

namespace Rtls.Tests;

/// <summary>Rows of the table by name, for tests that are about one chip.</summary>
internal static class KnownChips
{
    extension(Chip)
    {
        public static Chip Dw1000 => Chip.Named("dw1000");

        public static Chip Dw3000 => Chip.Named("dw3000");

        public static Chip Named(string name) =>
            ChipTable.All.Single(chip => chip.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
