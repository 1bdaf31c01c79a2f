using Rtls.Files;

namespace Rtls.Antennas.Exports;

/// <summary>One value of <c>rtls antenna export --format</c>.</summary>
internal sealed record ExportFormat(string Name, Func<ExportJob, IReadOnlyList<ExportFile>> Make)
{
    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("gerber", GerberExport.Files) { TakesLaminate = true },
        new("kicad", KiCadExport.Files),
        new("dxf", job => DxfExport.Files(job.Draw())),
        new("svg", job => SvgExport.Files(job.Draw())),
        new("openems", job => new OpenEmsModel(job.Antenna.Board, job.Band!).Files()) { TakesBand = true },
    ];

    public bool TakesLaminate { get; init; }

    public bool TakesBand { get; init; }

    public static ExportFormat Named(string name) => All.Single(format => format.Name == name);

    /// <summary>Writes nothing. What the user should know of the files is added to the job's warnings.</summary>
    public IReadOnlyList<ExportFile> Files(ExportJob job) => InputException.Within(job.InputPath, () => Make(job));
}
