using Rtls.Antennas.Goals;
using Rtls.Files.Toml;

namespace Rtls.Antennas.Designs;

/// <summary>Standard deviations from board to board.</summary>
/// <param name="EtchMm">Of each copper edge's position.</param>
/// <param name="EpsRShare">Of the permittivity, as a share of it.</param>
/// <param name="Yield">The share of boards that must meet the limits all the same. Null if the design asks for none.</param>
internal sealed record Tolerances(double EtchMm, double EpsRShare, double? Yield)
{
    public static Tolerances Read(TomlTable? table, IReadOnlyList<DesignGoal> goals)
    {
        table?.AllowOnly("etch_sigma", "eps_r_sigma_percent", "yield_percent");
        if (table?.Find("yield_percent") is { } idle && !goals.Any(goal => goal.CountsForYield))
        {
            throw idle.Error(
                "A yield is the share of boards that meet the limits on the S-parameters, and the design has none.",
                "Give a goal such as worst_s11_db an at_most.");
        }

        return new Tolerances(
            table?.Find("etch_sigma")?.AsNumber(0, 0.1) ?? 0.01,
            (table?.Find("eps_r_sigma_percent")?.AsNumber(0, 10) ?? 1) / 100,
            table?.Find("yield_percent")?.AsNumber(50, 99) / 100);
    }
}
