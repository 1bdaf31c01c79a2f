using Rtls.Files.Toml;

namespace Rtls.Antennas.Designs;

/// <summary>Standard deviations from board to board.</summary>
/// <param name="EtchMm">Of each copper edge's position.</param>
/// <param name="EpsRShare">Of the permittivity, as a share of it.</param>
internal sealed record Tolerances(double EtchMm, double EpsRShare)
{
    public static Tolerances Read(TomlTable? table)
    {
        table?.AllowOnly("etch_sigma", "eps_r_sigma_percent");
        return new Tolerances(
            table?.Find("etch_sigma")?.AsNumber(0, 0.1) ?? 0.01,
            (table?.Find("eps_r_sigma_percent")?.AsNumber(0, 10) ?? 1) / 100);
    }
}
