namespace Rtls.Fdtd.Meshing;

/// <summary>Everything that a fidelity decides. Wavelengths are those of the highest frequency unless stated.</summary>
internal sealed record MeshRules
{
    /// <summary>Cells to a wavelength in the substrate, over the board.</summary>
    public required double BoardCellsPerWavelength { get; init; }

    /// <summary>Cells across the board's shorter side, which decides for an electrically small board.</summary>
    public required double CellsAcrossBoard { get; init; }

    public required double AirCellsPerWavelength { get; init; }

    public required int SubstrateLayers { get; init; }

    public required double CellsAcrossTrace { get; init; }

    public required double CellsAcrossGap { get; init; }

    /// <summary>The smallest cell at a pointed tip of copper, as a share of the board's cell.</summary>
    public required double TipCellShare { get; init; }

    /// <summary>A feature that needs smaller cells is reported instead, since the time step shrinks with the cell.</summary>
    public required double SmallestCellMm { get; init; }

    /// <summary>The largest ratio of neighbouring cells.</summary>
    public required double Growth { get; init; }

    /// <summary>Air between the structure and the absorber, as a share of the structure's longest side.</summary>
    public required double AirMargin { get; init; }

    /// <summary>At most 8, which is what the kernel sets aside at each end of a row.</summary>
    public required int AbsorberCells { get; init; }

    /// <summary>The run stops once no S-parameter moves by more than this.</summary>
    public required double Tolerance { get; init; }

    public static MeshRules For(Fidelity fidelity) => fidelity switch
    {
        Fidelity.Coarse => new MeshRules
        {
            BoardCellsPerWavelength = 24,
            CellsAcrossBoard = 10,
            AirCellsPerWavelength = 12,
            SubstrateLayers = 2,
            CellsAcrossTrace = 1.8,
            CellsAcrossGap = 1,

            // Cells that follow the tips would move with the design, and a search needs a smooth response more than a true one.
            TipCellShare = 1,
            SmallestCellMm = 0.08,
            Growth = 1.45,
            AirMargin = 0.15,
            AbsorberCells = 5,
            Tolerance = 4e-3,
        },
        Fidelity.Normal => new MeshRules
        {
            BoardCellsPerWavelength = 34,
            CellsAcrossBoard = 15,
            AirCellsPerWavelength = 16,
            SubstrateLayers = 3,
            CellsAcrossTrace = 2.2,
            CellsAcrossGap = 2,
            TipCellShare = 0.5,
            SmallestCellMm = 0.04,
            Growth = 1.35,
            AirMargin = 0.2,
            AbsorberCells = 6,
            Tolerance = 2e-3,
        },
        Fidelity.Fine => new MeshRules
        {
            BoardCellsPerWavelength = 51,
            CellsAcrossBoard = 22,
            AirCellsPerWavelength = 20,
            SubstrateLayers = 4,
            CellsAcrossTrace = 3,
            CellsAcrossGap = 3,
            TipCellShare = 0.5,
            SmallestCellMm = 0.02,
            Growth = 1.3,
            AirMargin = 0.2,
            AbsorberCells = 6,
            Tolerance = 1e-3,
        },
        _ => For(Fidelity.Fine).Refined(2),
    };

    /// <summary>These rules with every cell smaller by a factor.</summary>
    public MeshRules Refined(double factor) => this with
    {
        BoardCellsPerWavelength = factor * BoardCellsPerWavelength,
        CellsAcrossBoard = factor * CellsAcrossBoard,
        AirCellsPerWavelength = factor * AirCellsPerWavelength,
        SubstrateLayers = (int)Math.Round(factor * SubstrateLayers),
        CellsAcrossTrace = factor * CellsAcrossTrace,
        CellsAcrossGap = factor * CellsAcrossGap,
        SmallestCellMm = SmallestCellMm / factor,
        Growth = 1 + ((Growth - 1) / factor),
    };
}
