using Rtls.Antennas.Designs;
using Rtls.Rf;

namespace Rtls.Antennas.Exports;

/// <summary>What a format is given to export.</summary>
/// <param name="Folder">Where the files will go.</param>
internal sealed record ExportJob(AntennaFile Antenna, string InputPath, string Folder)
{
    /// <summary>The material to order, which a board knows only by its properties.</summary>
    public string? Laminate { get; init; }

    /// <summary>Null unless the format takes one.</summary>
    public FrequencyBand? Band { get; init; }

    public List<string> Warnings { get; init; } = [];

    /// <summary>The board as it is to be made. Whatever would trouble a board house becomes a warning.</summary>
    public Artwork Draw()
    {
        var art = new Artwork(Antenna.Board, Antenna.Name, ExportFile.Stem(InputPath));
        Warnings.AddRange(art.Warnings);
        return art;
    }
}
