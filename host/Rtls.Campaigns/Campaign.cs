namespace Rtls.Campaigns;

/// <summary>Measurements of tags at surveyed points.</summary>
/// <param name="Simulated">Whether they come from a model. Whatever shows the results must then say so.</param>
internal sealed record Campaign(IReadOnlyList<CampaignSample> Samples, bool Simulated);

/// <summary>A place on the floor plan, in metres.</summary>
internal readonly record struct FloorPoint(double X, double Y)
{
    public double DistanceTo(FloorPoint other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>One measurement of a tag at a point. Some sources give only its horizontal error.</summary>
internal sealed record CampaignSample(string Point, string Tag, double ErrorM)
{
    public CampaignSample(string point, string tag, FloorPoint truth, FloorPoint measured)
        : this(point, tag, truth.DistanceTo(measured)) => (Truth, Measured) = (truth, measured);

    public FloorPoint? Truth { get; }

    public FloorPoint? Measured { get; }
}
