using Rtls.Files.Tables;
using Rtls.Positioning;

namespace Rtls.Sites.Planning;

/// <param name="HeightM">Of the tags.</param>
/// <param name="Is3D">Whether the height is solved for too.</param>
/// <param name="PathErrorM">The standard deviation of each arrival.</param>
/// <param name="RangeM">How far a tag is heard. Null for everywhere.</param>
internal sealed record PlanOptions(double HeightM, bool Is3D, double PathErrorM, double TargetM, double? RangeM)
{
    public const double DefaultPathErrorM = 0.1, DefaultTargetM = 0.2;
}

/// <summary>What a single fix can be expected to give at one place.</summary>
/// <param name="ErrorM">RMS. Infinite where there is no fix.</param>
/// <param name="Ambiguous">Whether another position, such as a mirror image, would fit about as well.</param>
internal readonly record struct Prospect(Vec3 Position, double ErrorM, int Anchors, bool Ambiguous);

/// <summary>The errors over the floor. They are infinite where there is no fix.</summary>
internal sealed record FloorSummary(double MedianM, double WorstM, double ShareWithinTarget)
{
    public static FloorSummary Of(IEnumerable<double> errorsM, double targetM)
    {
        double[] sorted = [.. errorsM.Order()];
        return new(sorted[sorted.Length / 2], sorted[^1], sorted.Average(errorM => errorM <= targetM ? 1.0 : 0));
    }
}

/// <summary>The expected error of an anchor layout.</summary>
/// <param name="Rows">The floor's cells, from y = 0 and x = 0.</param>
/// <param name="Losses">The floor without each anchor in turn, the worst loss first.</param>
internal sealed record SitePlan(
    Site Site,
    PlanOptions Options,
    IReadOnlyList<Prospect[]> Rows,
    FloorSummary Floor,
    IReadOnlyList<(string Name, Prospect Prospect)> Points,
    IReadOnlyList<(string Anchor, FloorSummary Floor)> Losses)
{
    private static readonly string[] Columns = ["x_m", "y_m", "z_m", "error_m", "anchors", "ambiguous"];

    public IEnumerable<Prospect> Cells => Rows.SelectMany(row => row);

    public double ShareAmbiguous => Cells.Average(cell => cell.Ambiguous ? 1.0 : 0);

    /// <summary>The anchor whose loss would stop all syncs, if there is one.</summary>
    public string? SoleMaster => Site.Anchors.Where(a => a.IsMaster || a.IsStandby).ToList() is [var only] ? only.Name : null;

    public static double? Finite(double errorM) => double.IsFinite(errorM) ? errorM : null;

    public void WriteCsv(string path) => TableWriter.Write(path, Columns, table =>
    {
        foreach (var (position, errorM, anchors, ambiguous) in Cells)
        {
            table.Number(position.X, 4).Number(position.Y, 4).Number(position.Z, 4).Number(Finite(errorM), 4).Number(anchors, 0);
            table.Text(ambiguous ? "true" : "false").EndRow();
        }
    });
}
