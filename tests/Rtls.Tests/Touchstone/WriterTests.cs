using System.Numerics;
using System.Text.Json;
using Rtls.Files;
using Rtls.Rf.Networks;

namespace Rtls.Tests.Touchstone;

public sealed class WriterTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.s1p", 1)]
    [InlineData("a.s2p", 2)]
    [InlineData("a.s5p", 5)]
    [InlineData("a.ts", 2)]
    [InlineData("a.ts", 6)]
    public void What_is_written_reads_back(string name, int ports)
    {
        var network = Sample(ports) with { PortOhms = [.. Enumerable.Range(0, ports).Select(n => 75.0 - (10 * n))] };

        var file = TouchstoneReader.Read(Write(name, network));

        Assert.Equal((name == "a.ts" ? 2 : 1, 0), (file.Version, file.Warnings.Count));
        Assert.Equal(network.FrequenciesHz, file.Network.FrequenciesHz);
        AssertNear(Values(network.Renormalized(50)), Values(file.Network.Renormalized(50)));
    }

    [Fact]
    public async Task Scikit_rf_reads_ours_and_renormalizes_as_we_do()
    {
        const string Script = """
            import json, sys, numpy
            numpy.complex, numpy.float, numpy.int = complex, float, int  # For scikit-rf 0.15 on a newer NumPy.
            import skrf
            networks = [skrf.Network(path) for path in sys.argv[1:]]
            for n in networks:
                n.renormalize(50)
            print(json.dumps([[*n.f, *(part for s in n.s.ravel() for part in (s.real, s.imag))] for n in networks]))
            """;

        // Version 0.15 does not know [Two-Port Data Order], which Touchstone 2 demands of two ports.
        (string Name, int Ports)[] files = [("a.s1p", 1), ("a.s2p", 2), ("a.s3p", 3), ("a.s5p", 5), ("b.ts", 1), ("c.ts", 4)];

        string printed = await Peers.Python(
            "skrf", ["-c", Script, .. files.Select(file => Write(file.Name, Sample(file.Ports)))]);

        double[][] theirs = JsonSerializer.Deserialize<double[][]>(printed.TrimEnd().Split('\n')[^1]);
        Assert.All(files.Index(), file => AssertNear(Values(Sample(file.Item.Ports).Renormalized(50)), theirs[file.Index]));
    }

    [Fact]
    public void The_extension_has_to_suit_the_ports()
    {
        TouchstoneWriter.CheckExtension("a.S2P", 2);
        TouchstoneWriter.CheckExtension("a.ts", 2);

        Assert.Contains(".s2p", Assert.Throws<InputException>(() => TouchstoneWriter.CheckExtension("a.s1p", 2)).Message);
    }

    private static Network Sample(int ports)
    {
        var random = new Random(ports);
        Complex[,] Matrix()
        {
            var s = new Complex[ports, ports];
            for (int n = 0; n < s.Length; n++)
            {
                s[n / ports, n % ports] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5) / ports;
            }

            return s;
        }

        return new Network([3.1e9, 6489600000.5], [Matrix(), Matrix()], 75);
    }

    private static double[] Values(Network network) =>
    [
        .. network.FrequenciesHz,
        .. network.S.SelectMany(s => s.Cast<Complex>()).SelectMany(s => new[] { s.Real, s.Imaginary }),
    ];

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-7);

    private string Write(string name, Network network)
    {
        TouchstoneWriter.Write(_scratch.PathOf(name), network, ["A name\n1 2 3 with a break"]);
        return _scratch.PathOf(name);
    }
}
