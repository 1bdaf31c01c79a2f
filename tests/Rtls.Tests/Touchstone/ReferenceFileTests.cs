using System.Globalization;

namespace Rtls.Tests.Touchstone;

/// <summary>Files as instruments and solvers write them.</summary>
public sealed class ReferenceFileTests
{
    private static readonly string[] NotRenormalized =
        ["hfss2019.s1p", "hfss2020.s5p", "hfss_powerwave.s1p", "ansys_terminal.s4p"];

    [Fact]
    public async Task Every_file_reads_as_expected_and_only_those_with_other_port_impedances_warn_of_them()
    {
        string[][] rows = [.. File.ReadLines(Paths.InReferenceData("touchstone/expected.csv")).Skip(1).Select(l => l.Split(','))];
        Assert.NotEmpty(rows);
        foreach (string[] row in rows)
        {
            var run = await CliRun.Of("touchstone", "info", Paths.InReferenceData($"touchstone/{row[0]}"), "--json");
            var values = new[] { "ports", "points", "f_first_hz", "f_last_hz", "z0" }.Select(run.Json.GetProperty)
                .Concat(run.Json.GetProperty("s11_first").EnumerateArray())
                .Concat(run.Json.GetProperty("s11_last").EnumerateArray());
            foreach (var (expected, actual) in row.Skip(1).Select(x => double.Parse(x, CultureInfo.InvariantCulture)).Zip(values))
            {
                Assert.True(Math.Abs(expected - actual.GetDouble()) < 1e-9, $"{row[0]}: {actual} is not {expected}");
            }

            Assert.True(NotRenormalized.Contains(row[0]) == run.Error.Contains("port impedance"), $"{row[0]}: {run.Error}");
        }
    }
}
