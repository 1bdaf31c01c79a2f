using System.Numerics;
using Rtls.Files;
using static System.FormattableString;

namespace Rtls.Rf.Networks;

/// <summary>Writes Touchstone 1 files of up to four ports.</summary>
internal static class TouchstoneWriter
{
    /// <summary>Readers take the number of ports from the file's extension, so it has to be this one.</summary>
    public static string Extension(int ports) => $".s{ports}p";

    public static void Write(string path, Network network, IEnumerable<string> comments) => AtomicFile.Write(path, writer =>
    {
        foreach (string comment in comments)
        {
            // The format is ASCII, and a line break would turn the rest of a comment into data.
            writer.WriteLine("! " + string.Concat(comment.Select(c => c is >= ' ' and <= '~' ? c : '?')));
        }

        writer.WriteLine(Invariant($"# Hz S RI R {network.ReferenceOhms}"));
        foreach (var (frequencyHz, s) in network.FrequenciesHz.Zip(network.S))
        {
            var lines = Lines(s).Select(line => string.Join(' ', line.Select(v => Invariant($"{v.Real:G9} {v.Imaginary:G9}"))));
            writer.WriteLine(Invariant($"{frequencyHz:G15} ") + string.Join("\n  ", lines));
        }
    });

    // Two ports are the format's one exception: a single line, column by column.
    private static IEnumerable<IEnumerable<Complex>> Lines(Complex[,] s)
    {
        var ports = Enumerable.Range(0, s.GetLength(0));
        return s.Length == 4 ? [[s[0, 0], s[1, 0], s[0, 1], s[1, 1]]] : ports.Select(to => ports.Select(from => s[to, from]));
    }
}
