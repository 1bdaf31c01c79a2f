using System.Numerics;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Rtls.Rf.Networks;

/// <summary>
/// Unless told to renormalize, HFSS refers its data to each port's own impedance. It gives that in a comment after every
/// frequency, while the header still says, or implies, 50 ohms.
/// </summary>
internal static partial class PortImpedanceComments
{
    private const double Tolerance = 1e-3;
    private const string Remedy = "The data is read as it stands; export it again, renormalized to 50 ohms.";

    /// <summary>The first comment that contradicts the header, if any does.</summary>
    public static (int? Line, string Text)? Contradiction(IReadOnlyList<TouchstoneLine> lines, IReadOnlyList<double> headerOhms)
    {
        var stated = Stated(lines, headerOhms.Count).ToList();
        foreach (var (line, port, ohms) in stated.Where(s => ((s.Ohms / headerOhms[s.Port]) - 1).Magnitude > Tolerance))
        {
            string reactance = ohms.Imaginary == 0 ? "" : Invariant($"{ohms.Imaginary:+0.###;-0.###}j");
            return (line, Invariant($"A comment gives a port impedance of {ohms.Real:0.###}{reactance} ohms ")
                + Invariant($"for port {port + 1}, but the header's reference is {headerOhms[port]} ohms. {Remedy}"));
        }

        var notice = lines.FirstOrDefault(line => line.Comment.Contains("not renormalized", StringComparison.OrdinalIgnoreCase));
        return stated.Count == 0 && notice is not null
            ? (notice.Number, $"A comment says that the port impedance need not be the header's. {Remedy}")
            : null;
    }

    private static IEnumerable<(int Line, int Port, Complex Ohms)> Stated(IReadOnlyList<TouchstoneLine> lines, int ports)
    {
        for (int n = 0; n < lines.Count; n++)
        {
            if (Label().Match(lines[n].Comment) is not { Success: true } label)
            {
                continue;
            }

            var wrapped = lines.Skip(n + 1).TakeWhile(line => line.Content.Length == 0).Select(line => line.Comment);
            double[] values = [.. wrapped.Prepend(lines[n].Comment[label.Length..]).Select(Numbers)
                .TakeWhile(numbers => numbers.Length > 0).SelectMany(numbers => numbers)];

            // Modal data lists the ports. Terminal data may give a matrix, with the ports on its diagonal.
            int stride = values.Length == 2 * ports * ports ? 2 * (ports + 1) : 2;
            for (int port = 0; port < ports && port * stride < values.Length; port++)
            {
                int at = port * stride;
                yield return (lines[n].Number, port, new Complex(values[at], values.ElementAtOrDefault(at + 1)));
            }
        }
    }

    private static double[] Numbers(string text) =>
        [.. TouchstoneLine.Words(text).Select(TouchstoneLine.TryNumber).TakeWhile(x => x is not null).Select(x => x!.Value)];

    [GeneratedRegex(@"^port\s+impedance\s*[:=]?", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
