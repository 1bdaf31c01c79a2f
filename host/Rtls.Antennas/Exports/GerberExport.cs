using Rtls.Rf.Boards;
using static System.FormattableString;
using static Rtls.Antennas.Exports.ExportFile;

namespace Rtls.Antennas.Exports;

/// <summary>Gerber X2 layers and Excellon drills, under the names that KiCad uses, which board houses' portals know.</summary>
internal static class GerberExport
{
    private const int FirstAperture = 10;
    private const double PenMm = 0.05;

    public static IReadOnlyList<ExportFile> Files(ExportJob job)
    {
        var art = job.Draw();
        string drills = Path.Combine(job.Folder, DrillName(art.Stem));
        if (art.Board.Vias.Count == 0 && File.Exists(drills))
        {
            job.Warnings.Add($"This board has no holes, but {drills} is left from another. Remove it before you order.");
        }

        GerberPart Layer(string name, string function, string polarity, IEnumerable<string> body) =>
            new(Of($"{art.Stem}-{name}.gbr", [.. Header(function, polarity, art.Low), .. body, "M02*"]), function, polarity);

        // In a mask's file, the image is where there is no mask.
        GerberPart[] parts =
        [
            Layer("F_Cu", "Copper,L1,Top", "Positive", [.. Regions(art.Top, "Conductor"), .. Lands(art.Board.Vias)]),
            Layer("B_Cu", "Copper,L2,Bot", "Positive", [.. Regions(art.Bottom, "Conductor"), .. Lands(art.Board.Vias)]),
            Layer("F_Mask", "Soldermask,Top", "Negative", Regions([art.MaskOpening], "Material")),
            Layer("B_Mask", "Soldermask,Bot", "Negative", Regions([art.MaskOpening], "Material")),
            Layer("Edge_Cuts", "Profile,NP", "Positive", art.Outline.SelectMany(Trace)),
            .. art.Board.Vias.Count > 0 ? [Drills(art)] : Array.Empty<GerberPart>(),
        ];
        var order = new BoardOrder(art, parts, job.Laminate is null ? null : Plain(job.Laminate));
        return [.. parts.Select(part => part.File), order.Job(), order.Notes()];
    }

    private static string DrillName(string stem) => $"{stem}-PTH.drl";

    // Older readers, gerbv among them, know a Gerber file by an aperture and a coordinate, so even an empty layer has both.
    private static string[] Header(string function, string polarity, PointMm start) =>
    [
        "%TF.GenerationSoftware,rtls,rtls*%",
        "%TF.Part,Single*%",
        "%TF.SameCoordinates*%",
        $"%TF.FileFunction,{function}*%",
        $"%TF.FilePolarity,{polarity}*%",
        "%FSLAX56Y56*%",
        "%MOMM*%",
        "%LPD*%",
        "G01*",
        .. Aperture(FirstAperture, PenMm, function == "Profile,NP" ? "Profile" : "Other,Unused"),
        At(start) + "D02*",
    ];

    private static string[] Aperture(int number, double diameterMm, string function) =>
        [$"%TA.AperFunction,{function}*%", $"%ADD{number}C,{Mm(diameterMm)}*%", "%TD*%", $"D{number}*"];

    // A hole is a clear region over its copper, and an island in it is dark again.
    private static IEnumerable<string> Regions(PointMm[][] loops, string function) =>
    [
        $"%TA.AperFunction,{function}*%",
        .. loops.SelectMany(loop => (string[])[Contours.IsHole(loop) ? "%LPC*%" : "%LPD*%", "G36*", .. Trace(loop), "G37*"]),
        "%TD*%",
        "%LPD*%",
    ];

    private static IEnumerable<string> Lands(IReadOnlyList<Via> vias) => vias.GroupBy(Artwork.LandMm).SelectMany((size, n) =>
        Aperture(FirstAperture + 1 + n, size.Key, "ViaPad").Concat(size.Select(via => At(via.At) + "D03*")));

    private static IEnumerable<string> Trace(PointMm[] loop) =>
        loop.Append(loop[0]).Select((corner, n) => At(corner) + (n == 0 ? "D02*" : "D01*"));

    private static string At(PointMm p) => Invariant($"X{(long)Math.Round(p.X * 1e6)}Y{(long)Math.Round(p.Y * 1e6)}");

    // Every number has its decimal point, because Excellon's readers guess the scale of one that has none.
    private static GerberPart Drills(Artwork art)
    {
        const string Function = "Plated,1,2,PTH";
        var tools = art.Board.Vias.GroupBy(Artwork.DrillMm).OrderBy(tool => tool.Key).ToArray();
        static string Hit(Via via) => Invariant($"X{Math.Round(via.At.X, 3) + 0.0:F3}Y{Math.Round(via.At.Y, 3) + 0.0:F3}");
        string[] lines =
        [
            "M48",
            $"; #@! TF.FileFunction,{Function}",
            "METRIC",
            .. tools.Select((tool, n) => Invariant($"T{n + 1:00}C{tool.Key:F3}")),
            "%",
            "G90",
            "G05",
            .. tools.SelectMany((tool, n) => tool.Select(Hit).Distinct().Prepend($"T{n + 1:00}")),
            "M30",
        ];
        return new GerberPart(Of(DrillName(art.Stem), lines), Function, "Positive");
    }
}

/// <summary>A file, and the attributes by which the job file lists it.</summary>
internal sealed record GerberPart(ExportFile File, string Function, string Polarity);
