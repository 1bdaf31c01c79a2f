using MathNet.Numerics.Statistics;
using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Plans;
using Rtls.Firmware.Settings;
using Rtls.Positioning;
using Rtls.Positioning.Clocks;
using Rtls.Sites;
using Master = Rtls.Firmware.Roles.Master;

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

    private readonly CampaignSetup _setup;
    private readonly int _syncPeriodMs;
    private readonly CalibratedAntenna _tagAntenna;
    private readonly Dictionary<MountedAnchor, Mount> _mounts;

    public Prediction(CampaignPlan plan, Equipment equipment, double lastingErrorM)
    {
        var setup = plan.Setup;
        (_setup, LastingErrorM, _tagAntenna) = (setup, lastingErrorM, new CalibratedAntenna(equipment.OnTags));
        _syncPeriodMs = plan.Site.SyncPeriodMs ?? new Config().SyncPeriodMs;
        _mounts = setup.Anchors.ToDictionary(
            anchor => anchor, anchor => new Mount(new(equipment.OnAnchor(anchor.Name)), anchor.Position, anchor.Orientation));
        Points = [.. setup.Points.Select(point => (point.Name, At(point.Position)))];
        Floor = [.. DirectionUse.Floor(setup).Select(At)];
    }

    /// <summary>The standard deviation of what echoes add to a path.</summary>
    public double LastingErrorM { get; }

    public IReadOnlyList<(string Point, PredictedPlace Figures)> Points { get; }

    public IReadOnlyList<PredictedPlace> Floor { get; }

    public double AccuracyM => Points.Average(point => point.Figures.AccuracyM);

    public double DirectionErrorM => Points.Select(point => point.Figures.DirectionErrorM.Length).RootMeanSquare();

    /// <summary>Medians, since the floor reaches into corners where any layout fails.</summary>
    public (double AccuracyM, double DirectionErrorM) FloorMedians =>
        (Floor.Select(place => place.AccuracyM).Median(), Floor.Select(place => place.DirectionErrorM.Length).Median());

    private PredictedPlace At(Vec3 place)
    {
        var (anchors, random) = (DirectionUse.InRange(_setup, place), new Random(1));
        var fixes = new LinearFixes(_setup, place, anchors);
        double[] syncErrorsM = [.. anchors.Select(SyncErrorM)], clockNoisesM = [.. anchors.Select(ClockNoiseM)];
        List<double> fixErrorsM = [];
        double weakestDbm = 0;
        for (int heading = 0; heading < Headings; heading++)
        {
            var tag = new Mount(_tagAntenna, place, new Orientation(360.0 * heading / Headings));
            var links = Array.ConvertAll(anchors, anchor => Link.Between(tag, _mounts[anchor], _setup.Channel.CentreHz));
            double[] errorsM = [.. anchors.Select((anchor, a) => ExtraM(tag, _mounts[anchor]) - syncErrorsM[a])];
            double[] noisesM =
                [.. links.Zip(clockNoisesM, (link, clockM) => double.Hypot(double.Hypot(NoiseM(link), LastingErrorM), clockM))];
            weakestDbm = Math.Min(weakestDbm, links.Min(link => link.PowerDbm));
            for (int draw = 0; draw < DrawsPerHeading; draw++)
            {
                double?[] pathsM =
                [
                    .. anchors.Select((anchor, a) =>
                        IsDeaf(anchor, random) ? (double?)null : errorsM[a] + (noisesM[a] * random.Gaussian())),
                ];
                if (fixes.Shift(pathsM) is { } shift)
                {
                    fixErrorsM.Add(shift.Length);
                }
            }
        }

        double?[] fromAnchorsM =
        [
            .. anchors.Select((anchor, a) =>
                (_mounts[anchor].Towards(_mounts[anchor] with { Position = place }).DelayS * Ticks.SpeedMPerS) - syncErrorsM[a]),
        ];
        return new PredictedPlace(fixErrorsM.Average(), fixes.Shift(fromAnchorsM)!.Value, weakestDbm);
    }

    private static double NoiseM(Link link) => link.NoiseS * Ticks.SpeedMPerS;

    private static double ExtraM(Mount a, Mount b) => (a.Towards(b).DelayS + b.Towards(a).DelayS) * Ticks.SpeedMPerS;

    /// <summary>A master does not listen while its next sync waits to be sent.</summary>
    private bool IsDeaf(MountedAnchor anchor, Random random) => anchor.IsMaster && random.Next(_syncPeriodMs) < Master.LeadMs;

    /// <summary>What the syncs' noise, and the lasting error of their path, leave in an anchor's clock.</summary>
    private double ClockNoiseM(MountedAnchor anchor)
    {
        if (DirectionUse.MasterOf(_setup, anchor) is not { } master)
        {
            return 0;
        }

        double syncNoiseM = NoiseM(Link.Between(_mounts[master], _mounts[anchor], _setup.Channel.CentreHz));
        return double.Hypot(SyncNoise.ClockErrorM(syncNoiseM, _syncPeriodMs / 1e3), LastingErrorM);
    }

    /// <summary>A late sync sets the anchor's clock back, so that its blinks seem early.</summary>
    private double SyncErrorM(MountedAnchor anchor) =>
        DirectionUse.MasterOf(_setup, anchor) is { } master ? ExtraM(_mounts[master], _mounts[anchor]) : 0;
}
