using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Designs;

internal enum GoalMeasure
{
    WorstS11Db,
    AreaMm2,
}

/// <summary>One <c>[[goal]]</c>: a measure to keep at or below a limit, or without one to minimize.</summary>
/// <param name="Bands">Empty for a measure that has no frequency.</param>
/// <param name="AtMost">In the measure's own unit.</param>
internal sealed record DesignGoal(GoalMeasure Measure, IReadOnlyList<FrequencyBand> Bands, double? AtMost)
{
    public static DesignGoal Read(TomlTable table)
    {
        if (table.AllowOnly("measure", "band", "channels", "at_most")["measure"].AsChoice("worst_s11_db", "area_mm2") == "area_mm2")
        {
            return new DesignGoal(GoalMeasure.AreaMm2, [], table.AllowOnly("measure", "at_most").Find("at_most")?.AsNumber(1, 1e8));
        }

        FrequencyBand[] bands =
        [
            .. table.Find("band") is { } band ? [ReadBand(band)] : Array.Empty<FrequencyBand>(),
            .. table.Find("channels")?.AsArray().Select(channel => UwbChannel.Read(channel).Band) ?? [],
        ];
        return bands.Length > 0
            ? new DesignGoal(GoalMeasure.WorstS11Db, bands, table.Find("at_most")?.AsNumber(-60, 0))
            : throw table.Error("The goal names no frequencies.", "Add band = [\"3.1GHz\", \"10.6GHz\"], or channels = [5, 9].");
    }

    private static FrequencyBand ReadBand(TomlValue value)
    {
        double[] endsHz = [.. value.AsArray(2).Select(end => end.Parse(Frequency.Parse))];
        return endsHz[0] <= endsHz[1]
            ? new FrequencyBand(endsHz[0], endsHz[1])
            : throw value.Error("The band ends below its start.", "Put the lower frequency first.");
    }
}
