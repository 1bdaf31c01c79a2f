using System.Numerics;
using Rtls.Antennas.Fitting;
using Rtls.Files;
using static System.FormattableString;

namespace Rtls.Tests.Antennas;

public sealed class MeasurementTests
{
    private const int Points = 30;

    [Theory]
    [InlineData("frequency_hz,s11_re,s11_im", "hz re im", "S11")]
    [InlineData("Board 7, cable B\n\nFrequency (GHz),S11 (dB),S11 Phase (°)", "ghz db deg", "S11")]
    [InlineData("!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG)", "hz db deg db2 deg", "S11, S21")]
    [InlineData("freq[Hz],re:Trc1_S11,im:Trc1_S11", "hz re im", "S11")]
    [InlineData("Freq [MHz],\"mag(S(1,1)) []\",\"ang_rad(S(1,1)) [rad]\"", "mhz mag rad", "S11")]
    [InlineData("Frequency,S11 Magnitude,S11 Phase", "hz mag deg", "S11")]
    [InlineData("Frequency,|S11|,Gain (dB)", "hz mag db", "|S11|")]
    [InlineData("Frequency (MHz),Return Loss (dB),Insertion loss (dB)", "mhz loss loss2", "|S11|, |S21|")]
    [InlineData("Frequency (MHz),VSWR", "mhz vswr", "|S11|")]
    public void A_table_is_read_as_analysers_and_people_save_it(string header, string cells, string traces)
    {
        var measurement = Read("measured.csv", $"{header}\n{Rows(cells, ',')}\nEND\n", boardPorts: traces.Split(',').Length);

        Assert.Equal(traces, measurement.Names);
        AssertIsPlanted(measurement);
        Assert.Equal(traces.Contains('|') ? 1 : 0, measurement.Warnings.Count);
    }

    [Theory]
    [InlineData("a.csv", "Frequency (GHz),Return loss (dB)", "ghz db", "other sign")]
    [InlineData("a.csv", "Frequency (GHz),S11 (dB)", "ghz loss", "other sign")]
    [InlineData("a.csv", "Frequency (GHz),Magnitude (dB),Phase (deg)", "ghz db deg", "taken for S11")]
    [InlineData("a.s1p", "# GHz S DB R 50", "ghz db 0", "delay cannot be determined")]
    [InlineData("a.s1p", "# GHz S MA R 50", "ghz mag 90", "delay cannot be determined")]
    [InlineData("a.s2p", "# GHz S DB R 50", "ghz db deg db2 deg db2 deg db2 rad", "leaves out S21, S12, S22")]
    public void What_had_to_be_assumed_is_said(string name, string header, string cells, string warning)
    {
        var measurement = Read(name, $"{header}\n{Rows(cells, name == "a.csv" ? ',' : ' ')}\n", boardPorts: 1);

        AssertIsPlanted(measurement);
        Assert.Contains(measurement.Warnings, text => text.Contains(warning));
    }

    [Theory]
    [InlineData("Frequency,S11 (dB)", "mhz db", "have no unit")]
    [InlineData("Frequency (Hz),S11", "hz db", "does not say whether")]
    [InlineData("Frequency (Hz),S11 (dB),S11 phase", "hz db rad", "radians or in degrees")]
    [InlineData("Frequency (Hz),S11 magnitude", "hz db", "negative magnitudes")]
    [InlineData("Frequency (Hz),S11 magnitude", "hz vswr", "mostly above 1")]
    [InlineData("Frequency (Hz),VSWR", "hz mag", "below 1")]
    [InlineData("Frequency (Hz),S11 real", "hz re", "neither a magnitude")]
    [InlineData("Frequency (Hz),S11 (dB),dB(S11)", "hz db db", "the same thing")]
    [InlineData("Frequency (Hz),Gain (dB)", "hz db", "No column is named")]
    [InlineData("Frequency (Hz),S21 (dB)", "hz db", "holds only S21")]
    [InlineData("", "hz db", "No line names")]
    public void An_ambiguous_table_is_refused_with_its_doubt(string header, string cells, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read("a.csv", $"{header}\n{Rows(cells, ',')}\n", boardPorts: 1));

        Assert.Contains(cause, error.Cause);
        Assert.EndsWith("a.csv", error.File);
    }

    [Theory]
    [InlineData("a.s2p", "ghz mag deg mag2 deg mag2 deg mag2 rad", "S11, S21, S22", 0)]
    [InlineData("a.s2p", "ghz mag deg mag2 deg 0 0 0 0", "S11, S21", 0)]
    [InlineData("a.s2p", "ghz mag deg mag2 deg mag2 deg mag deg", "S11, S21", 0)]
    [InlineData("a.s1p", "ghz mag deg", "S11", 1)]
    public void A_two_port_is_fitted_to_what_was_really_measured(string name, string cells, string traces, int warnings)
    {
        var measurement = Read(name, $"# GHz S MA R 50\n{Rows(cells, ' ')}\n", boardPorts: 2);

        Assert.Equal(traces, measurement.Names);
        Assert.Equal(warnings, measurement.Warnings.Count(text => text.Contains("ended in 50 ohms")));
    }

    private static double Hz(int n) => 3e9 + (n * 1e8);

    private static Complex S11(int n) => Complex.FromPolarCoordinates(0.2 + (0.02 * n), -0.4 * n);

    private static void AssertIsPlanted(Measurement measurement)
    {
        Assert.Equal(Points, measurement.Hz.Length);
        Assert.All(measurement.Hz.Index(), point => Assert.Equal(Hz(point.Index), point.Item, 1.0));
        Assert.All(measurement.Traces.Index(), trace => Assert.InRange(
            trace.Item.RmsMisfit([.. Enumerable.Range(0, Points).Select(n => S11(n) / (1 + trace.Index))]), 0, 1e-9));
    }

    // A cell that ends in 2 is of S21, which is half of S11.
    private static string Rows(string cells, char separator) => string.Join('\n', Enumerable.Range(0, Points).Select(n =>
        string.Join(separator, cells.Split(' ').Select(cell =>
        {
            var s = cell.EndsWith('2') ? S11(n) / 2 : S11(n);
            double value = cell.TrimEnd('2') switch
            {
                "hz" => Hz(n),
                "mhz" => Hz(n) / 1e6,
                "ghz" => Hz(n) / 1e9,
                "re" => s.Real,
                "im" => s.Imaginary,
                "mag" => s.Magnitude,
                "db" => 20 * Math.Log10(s.Magnitude),
                "loss" => -20 * Math.Log10(s.Magnitude),
                "vswr" => (1 + s.Magnitude) / (1 - s.Magnitude),
                "deg" => double.RadiansToDegrees(s.Phase),
                "rad" => s.Phase,
                _ => int.Parse(cell, provider: null),
            };
            return Invariant($"{value}");
        }))));

    private static Measurement Read(string name, string text, int boardPorts)
    {
        using var scratch = new Scratch();
        return Measurement.Read(scratch.Write(name, text), boardPorts, null, null, null);
    }
}
