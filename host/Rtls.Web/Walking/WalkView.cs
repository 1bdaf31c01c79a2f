using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Sites;

namespace Rtls.Web.Walking;

/// <summary>What the page shows of a walk. It never changes, so any thread may read it.</summary>
/// <param name="Stand">Null once the walk has finished.</param>
/// <param name="Figures">Null until the walk has finished with some fixes.</param>
internal sealed record WalkView(
    string Name, string State, int Total, int Left, int Repeats, int Tags, Stand? Stand, string? Concern, bool CanKeep,
    string? SaveError, bool Simulated, IReadOnlyList<PointView> Points, object? Figures)
{
    public static WalkView Of(string name, CampaignWalk walk, string? saveError)
    {
        var setup = walk.Setup;
        var metrics = CampaignMetrics.Of(Campaign.Of(setup, walk.Takes.Values));
        var measured = metrics.Points.ToDictionary(point => point.Point);
        var takes = walk.Takes.Values.ToLookup(take => take.Stand.Point);
        return new WalkView(
            name, walk.State.ToString().ToLowerInvariant(), walk.Total, walk.Left, setup.Repeats, setup.Tags.Count, walk.Current,
            walk.Concern?.Message, walk.CanKeep, saveError, metrics.Simulated,
            [.. setup.Points.Select(point => PointView.Of(point, takes[point.Name], measured.GetValueOrDefault(point.Name)))],
            walk.Left > 0 || measured.Count == 0 ? null : FiguresOf(metrics));
    }

    private static object FiguresOf(CampaignMetrics m) =>
        new { m.AccuracyM, m.PrecisionM, m.BiasM, m.RmseM, m.Cep50M, m.R95M, m.FixRateHz };
}

/// <param name="Measured">Stands, like <paramref name="Skipped"/>.</param>
internal sealed record PointView(
    string Name, double[] PositionM, int Measured, int Skipped, double? AccuracyM, double? PrecisionM)
{
    public static PointView Of(SitePoint point, IEnumerable<Take> takes, PointMetrics? metrics) => new(
        point.Name, [point.Position.X, point.Position.Y, point.Position.Z], takes.Count(take => !take.IsSkipped),
        takes.Count(take => take.IsSkipped), metrics?.AccuracyM, metrics?.PrecisionM);
}
