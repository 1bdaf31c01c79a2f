using System.Numerics;
using Rtls.Files;
using static System.FormattableString;

namespace Rtls.Rf.Networks;

/// <summary>Writes Touchstone 2 if the name ends in .ts, and otherwise Touchstone 1.</summary>
internal static class TouchstoneWriter
{
    private const int PairsPerLine = 4;

    /// <summary>Readers of version 1 take the number of ports from the file's extension, so it has to be this one.</summary>
    public static string Extension(int ports) => $".s{ports}p";

    /// <summary>Refuses a name under which other programs would misread the file.</summary>
    public static void CheckExtension(string path, int ports)
    {
        if (!TouchstoneName.IsVersion2(path) && !path.EndsWith(Extension(ports), StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"Other programs take the number of ports from the name, and this is {ports}-port data.",
                $"End it in {Extension(ports)}, or in .ts for Touchstone 2.",
                path);
        }
    }

    public static void Write(string path, Network network, IEnumerable<string> comments)
    {
        // The format is ASCII, and a line break would turn the rest of a comment into data.
        var remarks = comments.Select(comment => "! " + string.Concat(comment.Select(c => c is >= ' ' and <= '~' ? c : '?')));
        var lines = TouchstoneName.IsVersion2(path) ? Version2(network) : Version1(network.Renormalized(network.ReferenceOhms));
        AtomicFile.Write(path, writer => remarks.Concat(lines).ToList().ForEach(writer.WriteLine));
    }

    private static IEnumerable<string> Version1(Network network) => [OptionLine(network), .. Data(network)];

    private static IEnumerable<string> Version2(Network network) =>
    [
        "[Version] 2.0",
        OptionLine(network),
        $"[Number of Ports] {network.Ports}",
        .. network.Ports == 2 ? ["[Two-Port Data Order] 21_12"] : Array.Empty<string>(),
        $"[Number of Frequencies] {network.S.Count}",
        "[Reference]", // Older scikit-rf finds the values only on a line of their own.
        string.Join(' ', network.PortOhms.Select(ohms => Invariant($"{ohms}"))),
        "[Network Data]",
        .. Data(network),
        "[End]",
    ];

    private static string OptionLine(Network network) => Invariant($"# Hz S RI R {network.ReferenceOhms}");

    private static IEnumerable<string> Data(Network network) => network.FrequenciesHz.Zip(network.S, (hz, s) =>
    {
        var lines = Lines(s).Select(line => string.Join(' ', line.Select(v => Invariant($"{v.Real:G9} {v.Imaginary:G9}"))));
        return Invariant($"{hz:G15} ") + string.Join("\n  ", lines);
    });

    // Two ports are the format's one exception: a single line, column by column.
    private static IEnumerable<Complex[]> Lines(Complex[,] s)
    {
        var ports = Enumerable.Range(0, s.GetLength(0));
        return s.Length == 4
            ? [[s[0, 0], s[1, 0], s[0, 1], s[1, 1]]]
            : ports.SelectMany(to => ports.Select(from => s[to, from]).Chunk(PairsPerLine));
    }
}
