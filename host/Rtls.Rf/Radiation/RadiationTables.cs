using Rtls.Files.Tables;

namespace Rtls.Rf.Radiation;

/// <summary>Writes a far field as tables with a row for each direction.</summary>
internal static class RadiationTables
{
    private static readonly string[] FieldColumns = ["polar_re", "polar_im", "azimuthal_re", "azimuthal_im"];

    public static void Write(string folder, RadiationSummary radiation)
    {
        WritePatterns(Path.Combine(folder, "patterns.csv"), radiation.Patterns);
        foreach (var response in radiation.Channels)
        {
            WritePulses(Path.Combine(folder, $"channel-{response.Channel.Number}.csv"), response);
        }
    }

    private static void WritePatterns(string path, IReadOnlyList<Pattern> patterns) => TableWriter.Write(
        path, ["frequency_hz", "polar_deg", "azimuth_deg", "gain_dbi", .. FieldColumns, "origin"], table =>
        {
            foreach (var pattern in patterns)
            {
                foreach (var (direction, field) in pattern.Field.Index())
                {
                    Angles(table.Number(pattern.FrequencyHz, 0), pattern.Sphere, direction)
                        .Number(Physics.PowerDb(field.Power), 3)
                        .Number(field.Polar.Real, 6).Number(field.Polar.Imaginary, 6)
                        .Number(field.Azimuthal.Real, 6).Number(field.Azimuthal.Imaginary, 6).Text("simulated").EndRow();
                }
            }
        });

    private static void WritePulses(string path, ChannelResponse response) => TableWriter.Write(
        path, ["polar_deg", "azimuth_deg", "delay_ps", "group_delay_ps", "gain_dbi", "fidelity", "origin"], table =>
        {
            for (int direction = 0; direction < response.Sphere.Count; direction++)
            {
                var pulse = response.Towards(direction);
                Angles(table, response.Sphere, direction).Number(pulse.DelayPs, 1).Number(response.GroupDelayPs(direction), 1)
                    .Number(pulse.GainDbi, 3).Number(pulse.Fidelity, 5).Text("simulated").EndRow();
            }
        });

    private static TableWriter Angles(TableWriter table, Sphere sphere, int direction) =>
        table.Number(double.RadiansToDegrees(sphere.PolarRad(direction)), 3)
            .Number(double.RadiansToDegrees(sphere.AzimuthRad(direction)), 3);
}
