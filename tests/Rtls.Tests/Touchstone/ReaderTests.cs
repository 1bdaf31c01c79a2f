using System.Numerics;
using Rtls.Rf.Networks;

namespace Rtls.Tests.Touchstone;

public sealed class ReaderTests : IDisposable
{
    private const string Version2 = "[Version] 2.0\n# GHz S RI\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("# GHz S RI R 50\n4.1 0 -0.1\n")]
    [InlineData("#\n4.1 0.1 -90\n")]
    [InlineData("  #db r 50 khz ! any order\r4100000\t-20\t270 ! remark\r")]
    [InlineData("# MHz S RI R 50,0\r\n4100,0 0 -0,1\r\n\u001a")]
    [InlineData("# GHz S RI R 50;;\n4,1;0;-0,1\n;;\n")]
    [InlineData("# GHz S RI R (50+0j)\n4.1, 0, -0.1\n")]
    [InlineData("# Hz S RI R50\n4.1D+09,0,\u22121E-001\n")]
    [InlineData("[version] 2.1\n# RI\n[Number_of_Ports] 1\n[Begin Information]\n[X] y\n[End Information]\n4.1\n0\n-.1\n[End]")]
    public void Every_spelling_gives_the_same_point(string text)
    {
        var file = Read("a.txt", text);

        Assert.Equal((4.1e9, 50), (Assert.Single(file.Network.FrequenciesHz), file.Network.ReferenceOhms));
        AssertNear([new Complex(0, -0.1)], file.Network.S[0]);
        Assert.Empty(file.Warnings);
    }

    // A series 50 ohms and then a shunt 100, between ports of 50 and 25 ohms. Port 1 sees 70 ohms, and port 2 sees 50.
    [Theory]
    [InlineData("Z", "150 0 100 0 100 0 100 0")]
    [InlineData("Y", "0.02 0 -0.02 0 -0.02 0 0.03 0")]
    [InlineData("H", "50 0 1 0 -1 0 0.01 0")]
    [InlineData("G", "0.006666666666667 0 -0.6666666666667 0 0.6666666666667 0 33.33333333333 0")]
    public void Version_2_immittances_are_in_ohms_and_siemens(string kind, string values)
    {
        var network = Read("a.ts", $"[Version] 2.0\n# {kind} RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n"
            + $"[Reference] 50\n25\n[Network Data]\n1 {values}\n[End]\n").Network;

        AssertNear([1.0 / 6, Math.Sqrt(2) / 3, Math.Sqrt(2) / 3, 1.0 / 3], network.S[0]);

        // Between ports of 100 ohms, port 1 sees 100 ohms, and port 2 sees 60.
        AssertNear([0, 0.5, 0.5, -0.25], network.Renormalized(100).S[0]);
    }

    [Theory]
    [InlineData("Z", "1.5 0 1 0 1 0 1 0")]
    [InlineData("Y", "2 0 -2 0 -2 0 3 0")]
    [InlineData("H", "0.5 0 -1 0 1 0 1 0")]
    public void Version_1_immittances_are_normalized(string kind, string values) =>
        AssertNear([0, 0.5, 0.5, -0.25], Read("a.s2p", $"# {kind} RI R 100\n1 {values}\n").Network.S[0]);

    [Theory]
    [InlineData("Lower", "1 0\n2 0 4 0\n3 0 5 0 6 0")]
    [InlineData("Upper", "1 0 2 0 3 0\n4 0 5 0\n6 0")]
    public void A_triangle_is_mirrored(string format, string values) => AssertNear(
        [1, 2, 3, 2, 4, 5, 3, 5, 6],
        Read("a.ts", $"{Version2}[Number of Ports] 3\n[Matrix Format] {format}\n[Network Data]\n1 {values}\n").Network.S[0]);

    [Theory]
    [InlineData("a.s2p", "#\n2 1 0 2 0 3 0 4 0\n2 0.7 0.5 90 0.4\n")]
    [InlineData("a.ts",
        "[Version] 2.0\n#\n[Number of Ports] 2\n[Network Data]\n2 1 0 2 0 3 0 4 0\n[Noise Data]\n2 0.7 0.5 90 20\n")]
    public void Noise_data_is_kept_apart(string name, string text)
    {
        var file = Read(name, text);

        AssertNear([1, 3, 2, 4], Assert.Single(file.Network.S));
        Assert.Equal(new NoisePoint(2e9, 0.7, new Complex(0, 0.5), 20), Assert.Single(file.Noise));
    }

    [Fact]
    public void Mixed_modes_have_twice_and_half_the_reference() => Assert.Equal(
        [100, 25],
        Read("a.ts", $"{Version2}[Number of Ports] 2\n[Mixed-Mode Order] D1,2 C1,2\n[Network Data]\n1 0 0 0 0 0 0 0 0\n")
            .Network.PortOhms);

    [Theory]
    [InlineData("#\n1 0 0\n! Port Impedance50 0\n2 0 0\n! Port Impedance48 -2\n", "port impedance of 48-2j ohms")]
    [InlineData("!Data is not renormalized\n#\n1 0 0\n", ":1: A comment says")]
    [InlineData("#\n1 0 0\n1 0 0\n", ":3: A frequency is repeated")]
    [InlineData("#\n1 0 0\n2 0.5 17", ":3: The last line has no line end")]
    public void Doubts_are_warnings(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Read("a.s1p", text).Warnings));

    [Theory]
    [InlineData("a.s1p", "", "holds no network data")]
    [InlineData("a.s1p", "1 0 0\n", ":1: '1 0 0' comes before any option line")]
    [InlineData("a.s1p", "# GHz S XY\n1 0 0\n", ":1: 'XY' does not belong")]
    [InlineData("a.s1p", "# R 0\n1 0 0\n", "not a reference resistance")]
    [InlineData("a.s1p", "#\n1 0 0\n2 0.", "cut short")]
    [InlineData("a.s1p", "#\n1 0 0\n2 NaN 0\n", ":3: 'NaN' is not a number")]
    [InlineData("a.s1p", "#\n2 0 0\n1 0 0\n", ":3: The frequency falls")]
    [InlineData("a.s1p", "# Hz\n1,000 0.5 0\n", "both points and commas")]
    [InlineData("a.s1p", "# Z RI\n1 -1 0\n", "no finite S-parameters")]
    [InlineData("a.s1p", "# H\n1 1 0\n", "two ports only")]
    [InlineData("a.s2p", "#\n1 0 0\n2 0 0\n3 0 0\n", "End the name in .s1p")]
    [InlineData("a.s2p", "#\n1 0 0 0 0 0 0 0 0\n2 0 0 0 0", "cut short")]
    [InlineData("a.ts", Version2 + "[Number of Ports] 1\n[Number of Frequencies] 2\n[Network Data]\n1 0 0\n", "cut short")]
    [InlineData("a.ts", Version2 + "[Number of Prots] 1\n", "Did you mean 'Number of Ports'?")]
    [InlineData("a.ts", Version2 + "[Number of Ports] 1\n[Reference] 50 50\n[Network Data]\n1 0 0\n", "2 references")]
    public async Task A_bad_file_gets_one_message_and_exit_2(string name, string text, string expected)
    {
        var run = await CliRun.Of("touchstone", "info", _scratch.Write(name, text));

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(expected, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Contains(name, run.Error);
    }

    [Fact]
    public async Task Info_lists_the_matched_bands()
    {
        string path = _scratch.Write("a.s1p", "# DB\n1 -3 0\n2 -11 0\n3 -20 0\n4 -9 0\n5 -inf 0\n");

        var run = await CliRun.Of("touchstone", "info", path);

        Assert.Contains("-10 dB or better: 2 GHz to 3 GHz, 5 GHz.", run.Out);
    }

    private static void AssertNear(Complex[] byRows, Complex[,] actual) =>
        Assert.Equal(byRows, actual.Cast<Complex>(), (a, b) => (a - b).Magnitude < 1e-9);

    private TouchstoneFile Read(string name, string text) => TouchstoneReader.Read(_scratch.Write(name, text));
}
