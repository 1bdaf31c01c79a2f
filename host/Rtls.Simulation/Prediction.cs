using MathNet.Numerics.Statistics;
using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Plans;
using Rtls.Positioning;
using Rtls.Positioning.Clocks;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <param name="AccuracyM">The mean error of single fixes.</param>
/// <param name="DirectionErrorM">How far the anchors' antennas alone shift the fix.</param>
/// <param name="WeakestDbm">Of the paths to the anchors, with the tag turned its worst way.</param>
internal sealed record PredictedPlace(double AccuracyM, FloorPoint DirectionErrorM, double WeakestDbm);

/// <summary>What a campaign with given antennas would find, to first order, from the virtual site's model of a path.</summary>
internal sealed class Prediction
{
    private const int Headings = 12;
    private const int DrawsPerHeading = 100;

    /// <summary>The syncs add noise to an anchor's clock, and the master misses blinks. From the virtual site.</summary>
    private const double ClockNoiseFactor = 1.2;

    private readonly CampaignSetup _setup;
    private readonly double _lastingErrorM;
    private readonly CalibratedAntenna _tagAntenna;
    private readonly Dictionary<MountedAnchor, Mount> _mounts;

    public Prediction(CampaignSetup setup, Equipment equipment, double lastingErrorM)
    {
        (_setup, _lastingErrorM, _tagAntenna) = (setup, lastingErrorM, new CalibratedAntenna(equipment.OnTags));
        _mounts = setup.Anchors.ToDictionary(
            anchor => anchor, anchor => new Mount(new(equipment.OnAnchor(anchor.Name)), anchor.Position, anchor.Orientation));
        Points = [.. setup.Points.Select(point => (point.Name, At(point.Position)))];
        Floor = [.. DirectionUse.Floor(setup).Select(At)];
    }

    public IReadOnlyList<(string Point, PredictedPlace Figures)> Points { get; }

    public IReadOnlyList<PredictedPlace> Floor { get; }

    public double AccuracyM => Points.Average(point => point.Figures.AccuracyM);

    public double DirectionErrorM => Points.Select(point => point.Figures.DirectionErrorM.Length).RootMeanSquare();

    /// <summary>Medians, since the floor reaches into corners where any layout fails.</summary>
    public (double AccuracyM, double DirectionErrorM) FloorMedians =>
        (Floor.Select(place => place.AccuracyM).Median(), Floor.Select(place => place.DirectionErrorM.Length).Median());

    private static FloorPoint Shift(FloorPoint[] leverage, IEnumerable<double> errorsM) => leverage.Zip(errorsM).Aggregate(
        default(FloorPoint), (sum, path) => new(sum.X + (path.First.X * path.Second), sum.Y + (path.First.Y * path.Second)));

    private PredictedPlace At(Vec3 place)
    {
        var (anchors, random) = (DirectionUse.InRange(_setup, place), new Random(1));
        var leverage = Leverage.At(place, [.. anchors.Select(anchor => anchor.Position)]);
        double[] syncErrorsM = [.. anchors.Select(SyncErrorM)];
        double[] lastingM = [.. anchors.Select(anchor => _lastingErrorM * (anchor.IsMaster ? 1 : Math.Sqrt(2)))];
        double sumM = 0, weakestDbm = 0;
        for (int heading = 0; heading < Headings; heading++)
        {
            var tag = new Mount(_tagAntenna, place, new Orientation(360.0 * heading / Headings));
            var links = Array.ConvertAll(anchors, anchor => Link.Between(tag, _mounts[anchor], _setup.Channel.CentreHz));
            double[] errorsM = [.. anchors.Select((anchor, a) => ExtraM(tag, _mounts[anchor]) - syncErrorsM[a])];
            double[] noisesM = [.. links.Zip(lastingM, (link, m) => double.Hypot(NoiseM(link), m))];
            weakestDbm = Math.Min(weakestDbm, links.Min(link => link.PowerDbm));
            for (int draw = 0; draw < DrawsPerHeading; draw++)
            {
                sumM += Shift(leverage, errorsM.Select((errorM, a) => errorM + (noisesM[a] * random.Gaussian()))).Length;
            }
        }

        var fromAnchorsM = anchors.Select((anchor, a) =>
            (_mounts[anchor].Towards(_mounts[anchor] with { Position = place }).DelayS * Ticks.SpeedMPerS) - syncErrorsM[a]);
        return new PredictedPlace(sumM / (Headings * DrawsPerHeading), Shift(leverage, fromAnchorsM), weakestDbm);
    }

    private static double NoiseM(Link link) => ClockNoiseFactor * link.NoiseS * Ticks.SpeedMPerS;

    private static double ExtraM(Mount a, Mount b) => (a.Towards(b).DelayS + b.Towards(a).DelayS) * Ticks.SpeedMPerS;

    /// <summary>A late sync sets the anchor's clock back, so that its blinks seem early.</summary>
    private double SyncErrorM(MountedAnchor anchor) =>
        DirectionUse.MasterOf(_setup, anchor) is { } master ? ExtraM(_mounts[master], _mounts[anchor]) : 0;
}
