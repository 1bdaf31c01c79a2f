using System.Text.Json;
using Rtls.Files;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Exports;

/// <summary>
/// A board for openEMS: a fixed Python script, and the geometry as JSON beside it. The geometry is as drawn, with none of
/// our solver's meshing or corrections, so that the result is an independent check.
/// </summary>
internal sealed record OpenEmsModel(Board Board, FrequencyBand Band)
{
    public const string ScriptName = "model.py";

    public void Write(string folder) =>
        Files().ToList().ForEach(file => AtomicFile.Write(Path.Combine(folder, file.Name), file.Text));

    public IReadOnlyList<ExportFile> Files()
    {
        var (epsR, tanDelta, thicknessMm) = Board.Substrate;
        var (outline, top, bottom) = Board.Merged();
        (top, bottom) = (top.Etched(Board.EtchMm, outline), bottom.Etched(Board.EtchMm, outline));
        Feed[] feeds = [.. Board.Ports.Select((_, port) => FeedReturn.Seated(Feed.Of(Board, port), top, bottom))];
        var model = new
        {
            format = 1,
            band_hz = new[] { Band.LowHz, Band.HighHz },
            substrate = new { eps_r = epsR, tan_delta = tanDelta, thickness = thicknessMm },
            outline = Points(Board.Outline),
            top = Loops(top),
            bottom = Loops(bottom),
            vias = Board.Vias.Select(via => new { x = via.At.X, y = via.At.Y, radius = via.RadiusMm }),
            ports = feeds.Select((feed, n) => Elements(feed, FeedReturn.Gaps(feed, top, bottom, $"Port {n + 1}"))).ToArray(),
            connector = feeds.Where(_ => Board.Connector == Connector.Sma).SelectMany(feed => new[]
            {
                new { points = Points(SmaBody.Lower(feed)), z = new[] { SmaBody.LowMm(Board.Substrate), 0 } },
                new { points = Points(SmaBody.Upper(feed)), z = new[] { 0, SmaBody.HighMm(Board.Substrate) } },
            }),
        };
        return
        [
            new ExportFile(ScriptName, TextFile.Embedded<OpenEmsModel>("openems_model.py")),
            new ExportFile("model.json", JsonSerializer.Serialize(model) + "\n"),
        ];
    }

    private static IEnumerable<double[]> Points(PointMm[] loop) =>
        loop.Select(p => new[] { Math.Round(p.X, 5), Math.Round(p.Y, 5) });

    // Largest first, so that a hole comes after its copper, and an island after its hole.
    private static IEnumerable<object> Loops(Region layer) => layer.Loops
        .OrderByDescending(loop => Math.Abs(Polygon.SignedAreaMm2(loop)))
        .Select(loop => new { hole = Polygon.SignedAreaMm2(loop) < 0, points = Points(loop) });

    // A port's lumped elements in parallel, each from the ground to the line.
    private object[] Elements(Feed feed, CoplanarGap[] gaps)
    {
        double heightMm = Board.Substrate.ThicknessMm, halfMm = feed.Port.WidthMm / 2;
        double[] At(double sidewaysMm, double zMm) => [.. Points([feed.Offset(0, sidewaysMm)]).Single(), zMm];
        return gaps.Length == 0
            ? [new { start = At(-halfMm, 0), stop = At(halfMm, heightMm), axis = 2 }]
            : [.. gaps.Select(gap => new
            {
                start = At(gap.Way * gap.GroundMm, heightMm),
                stop = At(gap.Way * halfMm, heightMm),
                axis = 1 - feed.Axis,
            })];
    }
}
