using Rtls.Files;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;

namespace Rtls.Simulation.Chips;

/// <summary>Which model stands in for each chip of the firmware's <see cref="ChipTable"/>.</summary>
internal static class ChipModels
{
    public static ChipModel Create(Chip chip, Func<double> boardNowS, Random random, RadioFrontEnd frontEnd) => chip switch
    {
        Dw1000Chip => new Dw1000Model(boardNowS, random) { FrontEnd = frontEnd },
        Dw3000Chip => new Dw3000Model(boardNowS, random) { FrontEnd = frontEnd },
        _ => throw new InputException(
            $"The virtual site has no model of the {chip.Name.ToUpperInvariant()}.", "Simulate a board with another chip."),
    };
}
