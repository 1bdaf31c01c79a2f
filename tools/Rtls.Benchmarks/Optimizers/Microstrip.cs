using System.Numerics;
using Rtls.Optimization;

namespace Rtls.Benchmarks.Optimizers;

/// <summary>Matching problems of lossless quasi-static microstrip on 0.813 mm of permittivity 3.55, in mm and GHz.</summary>
internal static class Microstrip
{
    private const double HeightMm = 0.813;
    private const double LightMmPerNs = 299.792458;
    private const int Budget = 200;

    // A remeshing solver gets each dimension wrong by up to this share of its range, anew for every micrometre of change.
    private const double MeshError = 0.002;

    // The low-fidelity model has twice the noise, and every dimension this much too large.
    private const double LowFidelityScale = 1.02;

    private delegate Complex Circuit(double[] x, double ghz);

    public static IEnumerable<Subject> All(bool noisy) =>
    [
        // Three lines from 50 to 130 ohms.
        Matching("Transformer", noisy, Sections(3, (0.1, 2), (8, 22)), Sweep(1.5, 4.5, 21), (x, ghz) => Lines(x, ghz, 130)),

        // Five lines to an antenna that is a series resonator.
        Matching("Wideband", noisy, Sections(5, (0.5, 6), (3, 10)), Sweep(3.1, 10.6, 25), (x, ghz) =>
            Lines(x, ghz, Resonator(20, 0.8, ghz / 5.7))),

        // A line, an open stub, a line and another stub, from a patch to the port.
        Matching("Stubs", noisy, [.. Sections(2, (0.5, 3), (1, 9)), .. Sections(2, (0.5, 3), (3, 14))], Sweep(3.6, 4.4, 15),
            (x, ghz) =>
            Stub(x[0], x[1], ghz,
                Line(x[4], x[5], ghz, Stub(x[2], x[3], ghz, Line(x[6], x[7], ghz, Resonator(18, 4, ghz / 4)))))),

        // Four lines from 50 to 15 ohms with an inductance.
        Matching("Taper", noisy, Sections(4, (1.5, 10), (5, 14)), Sweep(2, 7, 21), (x, ghz) =>
            Lines(x, ghz, new Complex(15, 0.6 * ghz))),
        DualBand(noisy),
    ];

    /// <summary>Two radiating arms behind a line. Most designs resonate far from 2.45 and 4.3 GHz.</summary>
    private static Subject DualBand(bool noisy)
    {
        double[] ghz = Sweep(1.5, 5.5, 81);
        static Complex Arm(double width, double length, double f) => 14 + (4 * Line(width, length, f, 1e9));
        var subject = Matching(
            "Dual band",
            noisy,
            [.. Sections(1, (0.3, 2), (14, 28)), .. Sections(1, (0.3, 2), (8, 14)), .. Sections(1, (1.5, 6), (6, 18))],
            ghz,
            (x, f) => Line(x[4], x[5], f, 1 / ((1 / Arm(x[0], x[1], f)) + (1 / Arm(x[2], x[3], f)))));
        int[] inBand = [18, 19, 20, 55, 56, 57];
        return subject with
        {
            Measure = Measure.WorstMagnitude("s11", inBand.Select(i => 2 * i)),
            Resonances = new([.. ghz.Select(f => f * 1e9)], [.. ghz.Select((_, i) => 2 * i)], [2.45e9, 4.3e9]),
        };
    }

    private static Subject Matching(string name, bool noisy, Parameter[] parameters, double[] ghz, Circuit circuit)
    {
        double[] Responses(double[] x) =>
            [.. ghz.Select(f => circuit(x, f)).Select(z => (z - 50) / (z + 50)).SelectMany(s => new[] { s.Real, s.Imaginary })];
        var measure = Measure.WorstMagnitude("s11", ghz.Select((_, i) => 2 * i));
        return new Subject(noisy ? $"{name}, noisy" : name, parameters, measure, Responses, ratio =>
            20 * Math.Log10(ratio), Budget)
        {
            Noisy = noisy ? x => Responses(Meshed(x, parameters, MeshError)) : null,
            LowFidelity = x => Responses(Meshed([.. x.Select(v => v * LowFidelityScale)], parameters, noisy ? 2 * MeshError : 0)),
        };
    }

    private static double[] Meshed(double[] x, Parameter[] parameters, double error)
    {
        var mesh = new Random(x.Aggregate(17, (hash, mm) => unchecked((hash * 1000003) + (int)Math.Round(1000 * mm))) >>> 1);
        return error == 0
            ? x : [.. x.Select((mm, d) => Math.Round(mm, 3) + (error * parameters[d].Range * ((2 * mesh.NextDouble()) - 1)))];
    }

    private static Parameter[] Sections(int count, (double Low, double High) width, (double Low, double High) length) =>
    [
        .. Enumerable.Range(0, count)
            .SelectMany(_ => new Parameter[] { new("w", width.Low, width.High), new("l", length.Low, length.High) }),
    ];

    private static double[] Sweep(double from, double to, int count) => MathNet.Numerics.Generate.LinearSpaced(count, from, to);

    private static Complex Resonator(double ohms, double q, double detuning) =>
        ohms * new Complex(1, q * (detuning - (1 / detuning)));

    /// <summary>Widths and lengths in turn, from the port.</summary>
    private static Complex Lines(double[] x, double ghz, Complex load) =>
        x.Chunk(2).Reverse().Aggregate(load, (z, line) => Line(line[0], line[1], ghz, z));

    private static Complex Stub(double width, double length, double ghz, Complex load) =>
        1 / ((1 / load) + (1 / Line(width, length, ghz, 1e9)));

    // Hammerstad and Jensen's impedance, which is smooth in the width, with Schneider's effective permittivity.
    private static Complex Line(double width, double length, double ghz, Complex load)
    {
        double u = width / HeightMm;
        double index = Math.Sqrt(2.275 + (1.275 / Math.Sqrt(1 + (10 / u))));
        double f = 6 + (((2 * Math.PI) - 6) * Math.Exp(-Math.Pow(30.666 / u, 0.7528)));
        double ohms = 60 / index * Math.Log((f / u) + Math.Sqrt(1 + (4 / (u * u))));
        var (sin, cos) = Math.SinCos(2 * Math.PI * ghz * index * length / LightMmPerNs);
        return ohms * ((load * cos) + new Complex(0, ohms * sin)) / ((ohms * cos) + (load * new Complex(0, sin)));
    }
}
