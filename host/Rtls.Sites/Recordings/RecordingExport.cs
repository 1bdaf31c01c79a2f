using Rtls.Files.Tables;
using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>A recording as the tables that <c>rtls locate</c> reads and writes, with a last column <c>simulated</c>.</summary>
internal static class RecordingExport
{
    public static void Anchors(string path, IReadOnlyList<Anchor> anchors) =>
        TableWriter.Write(path, ["anchor", "x_m", "y_m", "z_m"], table =>
        {
            foreach (var (name, (x, y, z)) in anchors)
            {
                table.Text(name).Number(x, 9).Number(y, 9).Number(z, 9).EndRow();
            }
        });

    public static void Receptions(string path, RecordingReader recording, CancellationToken cancellation) => TableWriter.Write(
        path,
        ["host_time_s", "anchor", "kind", "source", "seq", "rx_ticks", "tx_ticks", "rx_power_dbm", "fp_power_dbm", "simulated"],
        table =>
        {
            foreach (var (step, receptions) in recording.Steps())
            {
                cancellation.ThrowIfCancellationRequested();
                receptions.ForEach(reception => Cells(table, reception).EndRow(step.Simulated));
            }
        });

    public static void Fixes(string path, RecordingReplay replay, CancellationToken cancellation) => TableWriter.Write(
        path, [.. FixCsv.Columns, "simulated"],
        table => replay.Run((fix, simulated) => FixCsv.Cells(table, fix).EndRow(simulated), cancellation));

    private static TableWriter Cells(TableWriter table, Reception reception)
    {
        bool isSync = reception.Kind == ReceptionKind.Sync;
        return table.Number(reception.HostTimeS, 6).Text(reception.Anchor).Text(isSync ? "sync" : "blink")
            .Text(reception.Source).Number(reception.Sequence, 0).Number(reception.RxTicks, 0)
            .Number(isSync ? reception.TxTicks : null, 0).Number(reception.RxPowerDbm, 2).Number(reception.FirstPathDbm, 2);
    }

    private static void EndRow(this TableWriter table, bool simulated) => table.Text(simulated ? "true" : "false").EndRow();
}
