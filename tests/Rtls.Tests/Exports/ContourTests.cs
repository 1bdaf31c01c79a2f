using CsCheck;
using Rtls.Antennas.Exports;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Exports;

public sealed class ContourTests
{
    private const int Side = 7;

    // Random squares of a chessboard are full of holes, islands and corners that touch.
    [Fact]
    public void Loops_are_simple_and_keep_every_square_whether_painted_in_order_or_cut_into_pieces()
    {
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 200; trial++)
        {
            bool[] filled = [.. Gen.Int[0, 2].Array[Side * Side].Generate(random, null, out _).Select(n => n > 0)];
            PointMm[] middles = [.. filled.Select((_, n) => new PointMm((n % Side) + 0.4, (n / Side) + 0.4))];
            var squares = middles.Where((_, n) => filled[n]).Select(p => (X: Math.Floor(p.X), Y: Math.Floor(p.Y)))
                .Select(p => new PointMm[] { new(p.X, p.Y), new(p.X + 1, p.Y), new(p.X + 1, p.Y + 1), new(p.X, p.Y + 1) });

            var loops = Contours.Of(Region.Union(squares, 2e-4));
            PointMm[][] pieces = [.. Contours.Islands(loops).SelectMany(Contours.WithoutHoles)];

            Assert.All(loops, loop => Assert.Distinct(loop));
            var painted = middles.Select(p => loops.LastOrDefault(loop => Polygon.Contains(loop, p)));
            Assert.Equal(filled, painted.Select(loop => loop is not null && !Contours.IsHole(loop)));
            Assert.Equal(filled, middles.Select(p => pieces.Any(piece => Polygon.Contains(piece, p))));
            Assert.Equal(filled.Count(square => square), pieces.Sum(Polygon.SignedAreaMm2), 9);
        }
    }
}
