using System.Text.Json;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Rtls.Antennas.Exports;

/// <summary>What a board house needs besides the images: a Gerber job file for its software, and notes for its staff.</summary>
internal sealed class BoardOrder(Artwork art, IReadOnlyList<GerberPart> parts, string? laminate)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private double FinishedMm => Math.Round(art.Board.Substrate.ThicknessMm + (2 * Artwork.CopperMm), 3);

    public ExportFile Job()
    {
        var substrate = art.Board.Substrate;
        var copper = new { Type = "Copper", Thickness = Artwork.CopperMm };
        var core = new
        {
            Type = "Dielectric",
            Material = laminate,
            Thickness = substrate.ThicknessMm,
            DielectricConstant = substrate.EpsR,
            LossTangent = substrate.TanDelta,
        };
        var job = new
        {
            Header = new { GenerationSoftware = new { Vendor = "rtls", Application = "rtls" } },
            GeneralSpecs = new
            {
                ProjectId = new { Name = art.Title },
                Size = new { X = art.WidthMm, Y = art.HeightMm },
                LayerNumber = 2,
                BoardThickness = FinishedMm,
            },
            FilesAttributes = parts.Select(p => new { Path = p.File.Name, FileFunction = p.Function, FilePolarity = p.Polarity }),
            MaterialStackup = new object[] { copper, core, copper },
        };
        return new ExportFile($"{art.Stem}-job.gbrjob", JsonSerializer.Serialize(job, Json) + "\n");
    }

    public ExportFile Notes()
    {
        var substrate = art.Board.Substrate;
        var holes = art.Board.Vias.CountBy(Artwork.DrillMm).OrderBy(h => h.Key).Select(h => Invariant($"{h.Value} x {h.Key} mm"));
        string drills = art.Board.Vias.Count == 0
            ? "None, so there is no drill file."
            : $"{string.Join(", ", holes)}. Finished sizes, all plated through.";
        return new ExportFile($"{art.Stem}-notes.txt", Invariant($"""
            Fabrication notes: {art.Title}

            This board is an antenna. Its copper shapes, core thickness and laminate set its frequency.

            Size         {art.WidthMm} x {art.HeightMm} mm, routed to the centre of the profile's line.
            Layers       2. All files are seen from the top, in millimetres, with one origin.
            Laminate     {laminate ?? "Any with the properties below"}. Ask before using another.
                         Relative permittivity {substrate.EpsR:G5}, loss tangent {substrate.TanDelta:G5}.
            Thickness    Core {substrate.ThicknessMm:G5} mm without copper; about {FinishedMm} mm finished.
            Copper       {Artwork.CopperMm * 1000:0} um (1 oz). Sizes are finished sizes: apply your usual etch compensation.
            Features     {art.Narrowest}.
            Holes        {drills}
            Solder mask  None, on either side. The mask files open the whole board on purpose.
            Legend       None. Add no order number or logo.
            Finish       Immersion silver or OSP preferred. ENIG is acceptable.
            Edges        Copper that reaches the profile does so on purpose. Do not pull it back. No edge plating.
            Panel        Keep tabs away from copper that reaches the edge. Add no thieving or other copper.
            Test         No impedance control. Unconnected copper is intended.

            {string.Join('\n', parts.Select(part => $"{part.Function,-16}{part.File.Name}"))}

            """));
    }
}
