using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Goals;

internal sealed record Area() : GoalMeasure(Key, "mm²")
{
    public const string Key = "area_mm2";

    public override string Description => "footprint";

    public override int TermCount => 1;

    public override IEnumerable<double> Terms(Outcome outcome) => [outcome.Board.AreaMm2];
}

/// <summary>
/// The length of all copper edges. A little weight on it keeps splines from growing fingers, whose sharp resonances move
/// with every error of etching or meshing.
/// </summary>
internal sealed record EdgeLength() : GoalMeasure(Key, "mm")
{
    public const string Key = "edge_length_mm";

    public override string Description => "length of the copper's edges";

    public override int TermCount => 1;

    public override IEnumerable<double> Terms(Outcome outcome) =>
        [outcome.Copper.SelectMany(layer => layer.Loops).SelectMany(Polygon.Sides).Sum(s => Segment.LengthMm(s.From, s.To))];
}

/// <summary>The narrowest trace or gap of either layer, as drawn.</summary>
/// <param name="SightMm">Wider features are not looked for, and this is the figure if there are only such.</param>
internal sealed record Narrowest(bool IsCopper, double SightMm) : GoalMeasure(IsCopper ? TraceKey : GapKey, "mm")
{
    public const string TraceKey = "least_trace_mm";
    public const string GapKey = "least_gap_mm";

    private const int PlacesPerLayer = 6;

    public override string Description => IsCopper ? "narrowest trace" : "narrowest gap";

    public override bool LargerIsBetter => true;

    public override int TermCount => 2 * PlacesPerLayer;

    public override IEnumerable<double> Terms(Outcome outcome) => outcome.Copper.SelectMany(Widths).Select(mm => -mm);

    public override string Show(Outcome outcome) => (Figure(outcome) < SightMm ? "" : "over ") + base.Show(outcome);

    // One width for each place, so that a single neck with many short sides cannot hide the next narrowest.
    private IEnumerable<double> Widths(Region layer)
    {
        List<ThinFeature> places = [];
        foreach (var feature in ThinFeatures.Find(layer, SightMm).Where(f => f.IsCopper == IsCopper).OrderBy(f => f.WidthMm))
        {
            if (places.All(place => Segment.LengthMm(place.Corners[0], feature.Corners[0]) > 2 * SightMm))
            {
                places.Add(feature);
            }
        }

        return places.Select(place => place.WidthMm).Concat(Enumerable.Repeat(SightMm, PlacesPerLayer)).Take(PlacesPerLayer);
    }
}
