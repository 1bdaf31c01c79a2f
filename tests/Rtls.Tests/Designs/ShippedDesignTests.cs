using CsCheck;
using Rtls.Antennas.Designs;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Designs;

public sealed class ShippedDesignTests
{
    private static readonly Design Monopole = Design.Load(Paths.InRepository("hardware/antennas/spline-monopole.toml"));

    /// <summary>Values at the bounds make the splines overshoot most.</summary>
    private static readonly Gen<double[]> AnyValues = Gen.OneOf(Gen.Const(0.0), Gen.Const(1.0), Gen.Double.Unit).Array[38]
        .Select(shares => Monopole.Parameters.Select((p, i) => double.Lerp(p.Min, p.Max, shares[i])).ToArray());

    [Fact]
    public void The_monopole_has_the_papers_parameters_and_footprint()
    {
        Assert.Equal(38, Monopole.Parameters.Count);
        Assert.Equal(170, Monopole.Build(Monopole.Start).AreaMm2, 1e-9);
        Assert.Equal(169.9, Monopole.Build([9.72, 6.47, 16.08, 1, 1.4, -0.07, .. Monopole.Start.Skip(6)]).AreaMm2, 0.05);
    }

    [Fact]
    public void The_monopole_is_a_sound_board_with_its_feed_joined_throughout_its_bounds()
    {
        foreach (double[] values in Seeded(300))
        {
            var board = Monopole.Build(values);
            var feedEnd = new PointMm(board.Ports[0].At.X, Polygon.Bounds(board.Top.Polygons[0]).High.Y);

            Assert.Null(BoardCheck.FindFault(board));
            Assert.True(Polygon.Contains(board.Top.Polygons[1], feedEnd));
        }
    }

    [Fact]
    public void Every_corner_has_the_same_slope_from_both_sides_of_every_knot_on_any_thread()
    {
        const double Step = 1e-6;
        foreach (double[] values in Seeded(10))
        {
            double[] centre = Coordinates(values);
            Parallel.For(6, values.Length, p =>
            {
                double[] up = Coordinates([.. values.Select((v, i) => i == p ? v + Step : v)]);
                double[] down = Coordinates([.. values.Select((v, i) => i == p ? v - Step : v)]);

                // Where the bounds allow a feed longer than the board, the radiator shrinks to a dot and barely moves.
                Assert.InRange(centre.Select((c, i) => Math.Abs(up[i] - c) / Step).Max(), 1e-6, 50);
                Assert.InRange(centre.Select((c, i) => Math.Abs(up[i] - (2 * c) + down[i]) / Step).Max(), 0, 0.01);
            });
        }

        static double[] Coordinates(double[] values)
        {
            var board = Monopole.Build(values);
            return [.. board.Top.Polygons.Concat(board.Bottom.Polygons).SelectMany(p => p).SelectMany(p => new[] { p.X, p.Y })];
        }
    }

    [Fact]
    public void The_stock_antenna_has_the_published_discs_copper()
    {
        var published = BoardJson.Read(Paths.InReferenceData("boards/liang-2005-disc/board.json"));
        var ours = AntennaFile.Load(Paths.InRepository("hardware/antennas/disc-monopole.toml")).Board;

        Assert.Equal(published.Substrate with { TanDelta = 0.02 }, ours.Substrate);
        Assert.Equal(published.Outline, ours.Outline);
        Assert.Equal(published.Ports, ours.Ports);
        Assert.Equal(published.Bottom.Polygons, ours.Bottom.Polygons);
        Assert.All(published.Top.Polygons[1], p => Assert.Equal(0, Polygon.DistanceToEdgeMm(ours.Top.Polygons[1], p), 1e-3));
    }

    private static IEnumerable<double[]> Seeded(int count)
    {
        var random = new PCG(1, 2);
        return Enumerable.Range(0, count).Select(i => AnyValues.Generate(random, null, out _));
    }
}
