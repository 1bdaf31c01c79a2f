using Rtls.Files.Tables;
using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>The table of fixes.</summary>
internal static class FixCsv
{
    public static readonly string[] Columns =
        ["time_s", "tag", "x_m", "y_m", "z_m", .. FixParts.CovarianceNames.Select(name => $"cov_{name}_m2"), "anchors", "doubts"];

    /// <summary>Writes each fix that <paramref name="produce"/> hands to its argument. If it fails, no file is written.</summary>
    public static void Write(string path, Action<Action<Fix>> produce) =>
        TableWriter.Write(path, Columns, table => produce(fix => Cells(table, fix).EndRow()));

    /// <summary>Those of <see cref="Columns"/>. The row stays open for more.</summary>
    public static TableWriter Cells(TableWriter table, in Fix fix)
    {
        table.Number(fix.TimeS, 6).Text(fix.Tag).Number(fix.Position.X, 4).Number(fix.Position.Y, 4).Number(fix.Position.Z, 4);
        foreach (double entry in fix.Covariance.Entries())
        {
            table.Number(entry, 8);
        }

        return table.Text(string.Join('|', fix.Anchors)).Text(string.Join('|', fix.Doubts.Names()));
    }
}
