using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Rtls.Antennas.Exports;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Benchmarks.FieldSolver;

/// <summary>One run of openEMS on two threads.</summary>
/// <param name="Traces">S11, then S21 if there is one.</param>
internal sealed partial record OpenEmsRun(Complex[][] Traces, double Cells, double CellsPerS, TimeSpan Wall)
{
    /// <param name="options">Of the exported script.</param>
    public static OpenEmsRun Of(Board board, FrequencyBand band, int points, double cellMm, params string[] options)
    {
        var folder = Directory.CreateTempSubdirectory("rtls-openems-");
        try
        {
            new OpenEmsModel(board, band).Write(folder.FullName);
            string result = Path.Combine(folder.FullName, "result");
            long start = Stopwatch.GetTimestamp();
            string log = Child.Run(Child.Python, [
                Path.Combine(folder.FullName, OpenEmsModel.ScriptName),
                "--cell", $"{cellMm}", "--points", $"{points}", "--threads", "2", "--out", result, .. options]);
            var wall = Stopwatch.GetElapsedTime(start);
            double[][] rows = [.. File.ReadLines(result).Skip(2).Select(line => Array.ConvertAll(line.Split(' '), Number))];
            var summary = Summary().Match(log).Groups;
            return new OpenEmsRun(
                [.. Enumerable.Range(0, board.Ports.Count)
                    .Select(to => Array.ConvertAll(rows, r => new Complex(r[(2 * to) + 1], r[(2 * to) + 2])))],
                Number(summary["cells"].Value),
                1e6 * Number(summary["speed"].Value),
                wall);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"iterations with (?<cells>\S+) cells.*\s+Speed: (?<speed>\S+) MCells")]
    private static partial Regex Summary();
}
