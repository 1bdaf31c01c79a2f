using System.Security;
using Rtls.Rf.Boards;
using static Rtls.Antennas.Exports.ExportFile;

namespace Rtls.Antennas.Exports;

/// <summary>The board at true size: both layers in colour, and each alone in black for a film or a laser.</summary>
internal static class SvgExport
{
    public const string TopPaint = "fill='#e69f00' fill-opacity='.8'";
    public const string BottomPaint = "fill='#0072b2' fill-opacity='.7'";
    public const string SubstratePaint = "fill='#eef0e6'";

    private const string Black = "fill='#000'";

    public static IReadOnlyList<ExportFile> Files(Artwork art) =>
    [
        Sheet(art, "", Area("outline", art.Outline, SubstratePaint), Area("bottom", art.Bottom, BottomPaint),
            Area("top", art.Top, TopPaint)),
        Sheet(art, "-top", Area("top", art.Top, Black)),
        Sheet(art, "-bottom", Area("bottom", art.Bottom, Black)),
    ];

    /// <summary>In millimetres, with y turned over, because SVG's runs downwards.</summary>
    public static string Area(string name, PointMm[][] loops, string paint)
    {
        var rings = loops.Select(loop => $"M{string.Join(' ', loop.Select(p => $"{Mm(p.X)},{Mm(-p.Y)}"))}Z");
        return $"<path class='{name}' {paint} fill-rule='evenodd' d='{string.Join('\n', rings)}'/>";
    }

    public static IEnumerable<string> Holes(Artwork art) => art.Board.Vias.Select(via =>
        $"<circle class='drill' fill='#fff' cx='{Mm(via.At.X)}' cy='{Mm(-via.At.Y)}' r='{Mm(Artwork.DrillMm(via) / 2)}'/>");

    private static ExportFile Sheet(Artwork art, string suffix, params string[] areas) => Of($"{art.Stem}{suffix}.svg",
    [
        $"<svg xmlns='http://www.w3.org/2000/svg' width='{Mm(art.WidthMm)}mm' height='{Mm(art.HeightMm)}mm'"
            + $" viewBox='{Mm(art.Low.X)} {Mm(-art.High.Y)} {Mm(art.WidthMm)} {Mm(art.HeightMm)}'>",
        $"<title>{SecurityElement.Escape(art.Title)}</title>",
        .. areas,
        .. Holes(art),
        "</svg>",
    ]);
}
