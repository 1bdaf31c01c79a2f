using Rtls.Rf.Boards;
using static Rtls.Antennas.Exports.ExportFile;

namespace Rtls.Antennas.Exports;

/// <summary>A KiCad 6 footprint. All its copper is pads, since KiCad gives a footprint's drawings no net.</summary>
internal sealed class KiCadExport(Artwork art)
{
    private const double LargestAnchorMm = 1;
    private const double LabelMm = 1.5;

    private readonly FootprintPads _pads = new(art);

    public static IReadOnlyList<ExportFile> Files(ExportJob job)
    {
        var footprint = new KiCadExport(job.Draw());
        job.Warnings.AddRange(footprint._pads.Joined.Select(pair =>
            $"Copper joins pad {pair.Lost} to pad {pair.Kept}, so the footprint numbers both {pair.Kept}."));
        return footprint.Files();
    }

    private IReadOnlyList<ExportFile> Files()
    {
        double middleMm = (art.Low.X + art.High.X) / 2;
        string Label(string kind, string text, double yMm) => $"(fp_text {kind} {Quoted(text)} (at {Xy(new(middleMm, yMm))})"
            + " (layer \"F.Fab\") (effects (font (size 1 1) (thickness 0.15))))";
        string[] body =
        [
            $"(descr {Quoted(art.Title)})",
            "(tags \"antenna\")",
            "(attr exclude_from_pos_files exclude_from_bom)",
            Label("reference", "REF**", art.High.Y + (2 * LabelMm)),
            Label("value", art.Stem, art.High.Y + LabelMm),
            .. art.Outline.Select(loop => Drawing(loop, "Edge.Cuts", "(width 0.05) (fill none)")),
            Drawing(art.MaskOpening, "F.Mask", "(width 0) (fill solid)"),
            Drawing(art.MaskOpening, "B.Mask", "(width 0) (fill solid)"),
            .. _pads.All.Select(Pad),
            .. art.Board.Vias.Select(Pad),
            KeepOut(),
        ];
        string head = $"(footprint {Quoted(art.Stem)} (version 20211014) (generator rtls) (layer \"F.Cu\")";
        return [Of($"{art.Stem}.kicad_mod", [head, .. body.Select(item => "  " + item), ")"])];
    }

    private static string Quoted(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    // KiCad's y runs downwards.
    private static string Xy(PointMm p) => $"{Mm(p.X)} {Mm(-p.Y)}";

    private static string Points(PointMm[] loop, PointMm origin = default)
    {
        var corners = loop.Select(p => $"(xy {Xy(new PointMm(p.X - origin.X, p.Y - origin.Y))})");
        return $"(pts {string.Join("\n      ", corners.Chunk(4).Select(line => string.Join(' ', line)))})";
    }

    private static string Drawing(PointMm[] loop, string layer, string style) =>
        $"(fp_poly {Points(loop)} (layer \"{layer}\") {style})";

    // The anchor is copper too, so it has to fit inside the shape.
    private string Pad(CopperPad pad)
    {
        var near = _pads.Anchor(pad);
        var at = new PointMm(Math.Round(near.X, 3), Math.Round(near.Y, 3));
        string size = Mm(Math.Round(Math.Clamp(pad.DepthMm(at), 0.001, LargestAnchorMm), 3)), side = pad.OnTop ? "F" : "B";
        var shapes = Contours.WithoutHoles(pad.Loops).Select(loop => $"\n    (gr_poly {Points(loop, at)} (width 0) (fill yes))");
        return $"(pad \"{_pads.Number(pad)}\" smd custom (at {Xy(at)}) (size {size} {size})"
            + $" (layers \"{side}.Cu\" \"{side}.Mask\")"
            + $"\n    (zone_connect 2) (options (clearance outline) (anchor circle)) (primitives{string.Concat(shapes)}))";
    }

    private string Pad(Via via) => $"(pad \"{_pads.Number(via)}\" thru_hole circle (at {Xy(via.At)})"
        + $" (size {Mm(Artwork.LandMm(via))} {Mm(Artwork.LandMm(via))}) (drill {Mm(Artwork.DrillMm(via))})"
        + " (layers *.Cu *.Mask) (zone_connect 2))";

    // A pour would fill the very space that makes this an antenna.
    private string KeepOut() => "(zone (net 0) (net_name \"\") (layers *.Cu) (hatch edge 0.5)"
        + "\n    (keepout (tracks allowed) (vias allowed) (pads allowed) (copperpour not_allowed) (footprints allowed))"
        + $"\n    (polygon {Points(art.Outline[0])}))";
}
