using System.Numerics;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Radiation;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class FarFieldTests
{
    private const double Hz = 1.5e9;

    // Two small plates in air with the port between them: a short dipole along z, at the given place on its board.
    private static Pattern Dipole(double boardFromXMm, double boardToXMm, double boardLengthMm)
    {
        var board = Stub(2, 2) with
        {
            Substrate = new Substrate(1, 0, 8),
            Outline = Box(boardFromXMm, 0, boardToXMm, boardLengthMm),
            Ports = [new Port(new PointMm(0, 1), 2)],
            Top = Copper(Box(-1, 0, 1, 2)),
            Bottom = Copper(Box(-1, 0, 1, 2)),
        };
        return board.Solve(Sweep(1, 6, 2) with { RecordFarField = true })
            .FarFieldAt([Hz], TestContext.Current.CancellationToken).At(Hz);
    }

    [Fact]
    public void A_short_dipole_has_its_textbook_pattern_polarization_and_phase_centre()
    {
        var pattern = Dipole(-6, 26, 20);
        var sphere = pattern.Sphere;
        double total = pattern.TotalEfficiency;
        var sideways = pattern.Field[sphere.Nearest(Math.PI / 2, Math.PI / 2)];

        for (int n = 0; n < sphere.Count; n++)
        {
            var (polar, azimuth) = (Math.SinCos(sphere.PolarRad(n)), Math.SinCos(sphere.AzimuthRad(n)));

            // The field is the part of z across the direction, delayed by the way from the board's centre, (10, 10).
            double aheadMm = (-10 * polar.Sin * azimuth.Sin) - (9 * polar.Cos) + 10;
            var scale = -sideways.Azimuthal * Complex.FromPolarCoordinates(1, Physics.WavenumberPerMm(Hz) * aheadMm);
            var error = pattern.Field[n] + (new Polarized(polar.Cos * azimuth.Cos, -azimuth.Sin) * -scale);
            Assert.InRange(Math.Sqrt(error.Power / sideways.Power), 0, 0.03);
        }

        Assert.Equal(1.5, sideways.Power / total, 0.03);
    }
}
