using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Positioning;
using Rtls.Positioning.Clocks;

namespace Rtls.Sites.Recordings;

/// <summary>The tables that the engines read. Recordings stream, so an error can arise at any row.</summary>
internal static class RecordingCsv
{
    private const int MaxAnchors = 4096;

    public static IReadOnlyList<Anchor> ReadAnchors(string path)
    {
        using var table = TableReader.Open(path, "anchor", "x_m", "y_m", "z_m");
        Column id = table["anchor"], x = table["x_m"], y = table["y_m"], z = table["z_m"];
        List<Anchor> anchors = [];
        while (table.Read())
        {
            var anchor = new Anchor(table.Name(id), new Vec3(table.Length(x), table.Length(y), table.Length(z)));
            if (anchors.Exists(other => other.Id == anchor.Id))
            {
                throw table.Error(id, "is listed twice.", "Give each anchor one row.");
            }

            anchors.Add(anchor);
            if (anchors.Count > MaxAnchors)
            {
                throw new InputException($"There are more than {MaxAnchors} anchors.", "Split the site into zones.", path);
            }
        }

        UnitCheck.Site(anchors.Select(anchor => (anchor.Position.X, anchor.Position.Y)), path);
        return anchors;
    }

    /// <param name="onSimulated">Called at the first row that says so, as a recording's export does.</param>
    public static IEnumerable<Reception> ReadReceptions(string path, Action? onSimulated = null)
    {
        using var table = TableReader.Open(path, "anchor", "kind", "source", "seq", "rx_ticks", "tx_ticks");
        Column anchor = table["anchor"], kind = table["kind"], source = table["source"];
        var origin = table.Find("simulated");
        Column sequence = table["seq"], rx = table["rx_ticks"], tx = table["tx_ticks"];
        var hostTime = table.Find("host_time_s");

        // Powers only refine a fix, so nothing about them is a reason to refuse a recording.
        Column? rxPower = table.FindIfClear("rx_power_dbm"), firstPath = table.FindIfClear("fp_power_dbm");
        while (table.Read())
        {
            if (!table.IsBlank(origin) && table.Text(origin).Equals("true", StringComparison.OrdinalIgnoreCase))
            {
                InputWarnings.Raise("These receptions are simulated.", "Take what is made from them as simulated too.", path);
                onSimulated?.Invoke();
                origin = null;
            }

            var frame = Kind(table, kind);
            yield return new Reception(
                table.IsBlank(hostTime) ? null : table.Number(hostTime), table.Text(anchor), frame, table.Name(source),
                table.Whole(sequence, uint.MaxValue), table.Whole(rx, Ticks.Wrap - 1),
                frame == ReceptionKind.Sync ? table.Whole(tx, Ticks.Wrap - 1) : 0)
            {
                RxPowerDbm = PowerDbm(table, rxPower),
                FirstPathDbm = PowerDbm(table, firstPath),
            };
        }
    }

    public static IEnumerable<RangeDifference> ReadDifferences(string path)
    {
        using var table = TableReader.Open(path, "time_s", "tag", "anchor_a", "anchor_b", "range_diff_m");
        Column time = table["time_s"], tag = table["tag"], a = table["anchor_a"], b = table["anchor_b"];
        var difference = table["range_diff_m"];
        while (table.Read())
        {
            var row = new RangeDifference(
                table.Number(time), table.Name(tag), table.Text(a), table.Text(b), table.Number(difference));
            yield return row.AnchorA != row.AnchorB
                ? row
                : throw table.Error(b, $"is the same as in {a.Name}.", "Name two anchors, or remove the row.");
        }
    }

    /// <summary>Recorders write 0, NaN or -inf for a power that they lack. No power has a thousands separator.</summary>
    private static float? PowerDbm(TableReader table, Column? column) =>
        (float?)table.NumberIfClear(column) is > -150 and < 0 and var dbm ? dbm : null;

    private static ReceptionKind Kind(TableReader table, Column column) => table.Text(column).ToLowerInvariant() switch
    {
        "blink" => ReceptionKind.Blink,
        "sync" => ReceptionKind.Sync,
        _ => throw table.Error(column, "is not a kind of frame.", "Write blink or sync."),
    };
}
