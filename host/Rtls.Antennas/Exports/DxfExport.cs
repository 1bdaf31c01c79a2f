using Rtls.Rf.Boards;
using static Rtls.Antennas.Exports.ExportFile;

namespace Rtls.Antennas.Exports;

/// <summary>DXF R12, the version that milling software and field solvers all import.</summary>
internal static class DxfExport
{
    private static readonly (string Name, int Colour)[] Layers = [("OUTLINE", 7), ("TOP", 1), ("BOTTOM", 5), ("DRILL", 3)];

    public static IReadOnlyList<ExportFile> Files(Artwork art)
    {
        (int Code, string Value)[] groups =
        [
            .. Section("HEADER",
            [
                (9, "$ACADVER"), (1, "AC1009"),
                (9, "$INSUNITS"), (70, "4"), // Millimetres.
                (9, "$EXTMIN"), .. At(art.Low),
                (9, "$EXTMAX"), .. At(art.High),
            ]),
            .. Section("TABLES",
            [
                (0, "TABLE"), (2, "LTYPE"), (70, "1"),
                (0, "LTYPE"), (2, "CONTINUOUS"), (70, "0"), (3, "Solid"), (72, "65"), (73, "0"), (40, "0"), (0, "ENDTAB"),
                (0, "TABLE"), (2, "LAYER"), (70, $"{Layers.Length}"), .. Layers.SelectMany(Layer), (0, "ENDTAB"),
            ]),
            .. Section("ENTITIES",
            [
                .. art.Outline.SelectMany(loop => Polyline(loop, "OUTLINE")),
                .. art.Top.SelectMany(loop => Polyline(loop, "TOP")),
                .. art.Bottom.SelectMany(loop => Polyline(loop, "BOTTOM")),
                .. art.Board.Vias.SelectMany(Circle),
            ]),
            (0, "EOF"),
        ];
        return [Of($"{art.Stem}.dxf", groups.Select(group => $"{group.Code,3}\n{group.Value}"))];
    }

    private static (int, string)[] Section(string name, (int, string)[] body) =>
        [(0, "SECTION"), (2, name), .. body, (0, "ENDSEC")];

    private static (int, string)[] Layer((string Name, int Colour) layer) =>
        [(0, "LAYER"), (2, layer.Name), (70, "0"), (62, $"{layer.Colour}"), (6, "CONTINUOUS")];

    private static (int, string)[] Polyline(PointMm[] loop, string layer) =>
    [
        (0, "POLYLINE"), (8, layer), (66, "1"), .. At(default), (70, "1"),
        .. loop.SelectMany(corner => At(corner).Prepend((8, layer)).Prepend((0, "VERTEX"))),
        (0, "SEQEND"), (8, layer),
    ];

    private static (int, string)[] Circle(Via via) =>
        [(0, "CIRCLE"), (8, "DRILL"), .. At(via.At), (40, Mm(Artwork.DrillMm(via) / 2))];

    private static (int, string)[] At(PointMm p) => [(10, Mm(p.X)), (20, Mm(p.Y)), (30, "0")];
}
