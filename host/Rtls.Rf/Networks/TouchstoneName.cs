using System.Globalization;
using System.Text.RegularExpressions;

namespace Rtls.Rf.Networks;

/// <summary>What a Touchstone file's extension says of it.</summary>
internal static partial class TouchstoneName
{
    public static bool IsVersion2(string path) => path.EndsWith(".ts", StringComparison.OrdinalIgnoreCase);

    public static int? Ports(string path) =>
        int.TryParse(Extension().Match(path).Groups[1].Value, CultureInfo.InvariantCulture, out int ports) ? ports : null;

    [GeneratedRegex(@"\.[syzgh]([1-9][0-9]{0,3})p$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();
}
