using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rtls.Fdtd;
using Rtls.Rf;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>Transmission lines against their closed forms, at 1 GHz where those hold.</summary>
public sealed class LineTests
{
    private const double LengthMm = 30;

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.8)]
    [InlineData(3.3)]
    public void Microstrip_has_the_impedance_and_speed_of_Hammerstad_and_Jensen(double widthMm)
    {
        var (ohms, effectiveEps) = Microstrip(widthMm / Rogers.ThicknessMm, Rogers.EpsR);

        var (solvedOhms, propagation) = Measure(length => Line(widthMm, length, boardWidthMm: 16));

        Assert.Equal(ohms, solvedOhms, 0.02 * ohms);
        Assert.Equal(effectiveEps, EffectiveEps(propagation), 0.015 * effectiveEps);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Coplanar_line_has_the_impedance_of_its_conformal_map(bool alongX)
    {
        const double Strip = 2.4, Gap = 0.4, Half = 8;
        Board Coplanar(double length) => (Line(Strip, length, 2 * Half) with
        {
            Top = Copper(
                Box(-Half, 0, -(Strip / 2) - Gap, length),
                Box(-Strip / 2, 0, Strip / 2, length),
                Box((Strip / 2) + Gap, 0, Half, length)),
            Bottom = Copper(),
            Substrate = Rogers with { EpsR = 1 },
        }).Mapped(p => alongX ? new PointMm(p.Y, p.X) : p);

        // Exact in air, for grounds of finite width.
        double a = Strip / 2, b = a + Gap, k = a / b * Math.Sqrt((1 - (b * b / (Half * Half))) / (1 - (a * a / (Half * Half))));
        double ohms = Physics.FreeSpaceOhms / 4 * Agm(1, Math.Sqrt(1 - (k * k))) / Agm(1, k);

        var (solvedOhms, propagation) = Measure(Coplanar);

        Assert.Equal(ohms, solvedOhms, 0.03 * ohms);
        Assert.Equal(1, EffectiveEps(propagation), 0.02);
    }

    [Fact]
    public void Loss_follows_the_loss_tangent_across_a_wide_band()
    {
        var lossy = Rogers with { TanDelta = 0.02 };
        var options = Sweep(3, 6, 3);
        double effectiveEps = Microstrip(1.8 / Rogers.ThicknessMm, Rogers.EpsR).EffectiveEps;

        var without = Line(1.8, LengthMm).Solve(options);
        var with = (Line(1.8, LengthMm) with { Substrate = lossy }).Solve(options);

        foreach (var (f, hz) in options.FrequenciesHz.Index())
        {
            double nepers = LengthMm * Physics.WavenumberPerMm(hz) / 2 * lossy.TanDelta
                * lossy.EpsR * (effectiveEps - 1) / (Math.Sqrt(effectiveEps) * (lossy.EpsR - 1));
            double ratio = without.Network.S[f][1, 0].Magnitude / with.Network.S[f][1, 0].Magnitude;
            Assert.Equal(nepers, Math.Log(ratio), 0.08 * nepers);
        }
    }

    [Fact]
    public void A_via_shorts_a_line_through_a_small_inductance()
    {
        var open = Stub(1.8, 12) with { Top = Copper(Box(-0.9, 0, 0.9, 3)) };
        var shorted = open with { Vias = [new Via(new PointMm(0, 2.2), 0.3)] };

        var s = shorted.Solve(Sweep(0.5, 6, 12)).Network.S[0][0, 0];

        // 2.2 mm of line, and Goldfarb and Pucel's via.
        double h = Rogers.ThicknessMm, r = 0.3, diagonal = double.Hypot(r, h);
        double viaNh = 0.2 * ((h * Math.Log((h + diagonal) / r)) + (1.5 * (r - diagonal)));
        double lineNh = 2.2 * 50 * Math.Sqrt(2.78) / 299.8;
        double solvedNh = (50 * (1 + s) / (1 - s)).Imaginary / (2 * Math.PI * 0.5);
        Assert.InRange(solvedNh, lineNh + (viaNh / 2), lineNh + viaNh + 0.2);
        Assert.True(open.Solve(Sweep(0.5, 6, 12)).Network.S[0][0, 0].Real > 0.9);
    }

    [Fact]
    public void The_run_waits_for_the_faint_echo_from_the_end_of_a_long_lossy_line()
    {
        var board = Stub(3, 260, boardWidthMm: 12) with { Substrate = new Substrate(4.4, 0.06, 1.6) };
        var options = Sweep(1, 6, 101);

        var stopped = board.Solve(options);
        var patient = board.Solve(options with { Steps = 2 * stopped.Steps });

        Assert.True(stopped.Network.S[0][0, 0].Magnitude > 0.3, "At 1 GHz, much of the pulse should come back.");
        Assert.InRange(stopped.DistanceTo(patient), 0, 2 * options.Rules.Tolerance);
    }

    [Fact]
    public void Two_plates_at_1_MHz_are_a_lossy_capacitor_and_take_few_steps()
    {
        var plates = Stub(4, 10, 10) with { Top = Copper(Box(-5, 0, 5, 10)), Substrate = new Substrate(4.4, 0.02, 0.8) };

        var solution = plates.Solve(Sweep(1e-3, 1e-3, 1));

        var s = solution.Network.S[0][0, 0];
        var siemens = (1 - s) / (1 + s) / 50;
        double idealPf = 4.4 * 8.854e-3 * 100 / 0.8;
        Assert.InRange(siemens.Imaginary / (2 * Math.PI * 1e-6), 0.95 * idealPf, 1.1 * idealPf);
        Assert.InRange(solution.Steps, 0, 50_000);
    }

    private static (double Ohms, double EffectiveEps) Microstrip(double u, double epsR)
    {
        double a = 1 + (Math.Log((Math.Pow(u, 4) + Math.Pow(u / 52, 2)) / (Math.Pow(u, 4) + 0.432)) / 49)
            + (Math.Log(1 + Math.Pow(u / 18.1, 3)) / 18.7);
        double b = 0.564 * Math.Pow((epsR - 0.9) / (epsR + 3), 0.053);
        double effectiveEps = ((epsR + 1) / 2) + ((epsR - 1) / 2 * Math.Pow(1 + (10 / u), -a * b));
        double f = 6 + (((2 * Math.PI) - 6) * Math.Exp(-Math.Pow(30.666 / u, 0.7528)));
        double ohmsInAir = Physics.FreeSpaceOhms / (2 * Math.PI) * Math.Log((f / u) + Math.Sqrt(1 + (4 / (u * u))));
        return (ohmsInAir / Math.Sqrt(effectiveEps), effectiveEps);
    }

    private static double Agm(double a, double b) => a.AlmostEqual(b, 1e-12) ? a : Agm((a + b) / 2, Math.Sqrt(a * b));

    private static double EffectiveEps(double radiansPerMm) => Math.Pow(radiansPerMm / Physics.WavenumberPerMm(1e9), 2);

    // One length's chain matrix over another's is that of the difference, with the ports' own parasitics cancelled.
    private static (double Ohms, double RadiansPerMm) Measure(Func<double, Board> line)
    {
        Matrix<Complex> Chain(double lengthMm)
        {
            var s = line(lengthMm).Solve(Sweep(1, 4, 2, Fidelity.Normal)).Network.S[0];
            var product = s[0, 1] * s[1, 0];
            return Matrix<Complex>.Build.DenseOfArray(new[,]
            {
                { ((1 + s[0, 0]) * (1 - s[1, 1])) + product, ((1 + s[0, 0]) * (1 + s[1, 1])) - product },
                { ((1 - s[0, 0]) * (1 - s[1, 1])) - product, ((1 - s[0, 0]) * (1 + s[1, 1])) + product },
            }) / (2 * s[1, 0]);
        }

        var difference = Chain(LengthMm) * Chain(LengthMm / 3).Inverse();
        double radians = Math.Acos(difference.Trace().Real / 2);
        return (50 * difference[0, 1].Imaginary / Math.Sin(radians), radians / (2 * LengthMm / 3));
    }
}
