using MathNet.Numerics.LinearAlgebra;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites;
using Rtls.Sites.Calibrations;

namespace Rtls.Campaigns.Calibrating;

/// <summary>Which type of antenna an anchor has, and how it is turned.</summary>
internal sealed record Mounting(string Antenna, Orientation Orientation);

/// <summary>
/// Explains the paths' errors as a delay of each anchor, a bias against power, and a pattern of each antenna type.
/// The three are fitted together, since each can pass for the others.
/// </summary>
internal sealed class DelayFit
{
    private const double KnotSpacingDb = 3;
    private const int MostKnots = 16;

    private readonly Survey _survey;
    private readonly MeanPath[] _paths;
    private readonly IReadOnlyList<Mounting>? _mountings;
    private readonly List<string> _antennas;
    private readonly double[] _knotsDbm;
    private readonly Regression _regression;

    /// <summary>What the paths of each type have in common, which is told from the anchors' own delays by nothing.</summary>
    private readonly Dictionary<string, Vector<double>> _patternMeans;
    private readonly Vector<double> _powerMean;

    /// <param name="mountings">One for each anchor. Null if they are unknown, so that no pattern is fitted.</param>
    /// <exception cref="InputException">Nothing was heard, or anchors are swapped.</exception>
    public DelayFit(Survey survey, IReadOnlyList<Mounting>? mountings)
    {
        (_survey, _paths, _mountings) = (survey, survey.Paths(), mountings);
        Faults = _paths.Length > 0 ? SurveyCheck.Run(survey, _paths) : throw new InputException(
            "No two synchronized anchors heard a tag at a known point.", "Check the tags' names and times, and the syncs.");
        RefuseSwaps();
        _antennas = mountings is null ? [] : [.. _paths.Select(path => mountings[path.Anchor].Antenna).Distinct()];
        _knotsDbm = Knots([.. _paths.Select(path => path.PowerDbm).OfType<double>()]);
        Effect patterns = new(_antennas.Count * Harmonics.Count, Regression.Ladder(0.005, 0.4, 11));
        Effect[] effects =
        [
            new(AnchorCount, [.. Regression.Ladder(0.01, 1, 5), 100]),
            new(_knotsDbm.Length, Regression.Ladder(0.003, 0.06, 4)),
            .. patterns.Count == 0 ? Array.Empty<Effect>() : [patterns],
        ];
        _powerMean = Mean(_paths.Where(path => path.PowerDbm is not null).Select(path => PowerTerms(path.PowerDbm)));
        _patternMeans = _antennas.ToDictionary(name => name, name => Mean(Seen(name).Select(ray => PatternTerms(name, ray))));
        _regression = new Regression(
            _paths, [.. _paths.Select(path => path.PseudorangeM - Ray(path).Length)],
            Matrix<double>.Build.DenseOfRowVectors(_paths.Select(Terms)), effects);
    }

    public IReadOnlyList<SurveyFault> Faults { get; }

    /// <summary>What the user should know before relying on the calibration.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (var (anchor, surveyed, found, _) in Faults)
            {
                yield return $"Anchor {TableReader.Quote(anchor)} seems to be {found.DistanceTo(surveyed):F2} m from where it "
                    + $"was surveyed, near ({found.X:F2}, {found.Y:F2}, {found.Z:F2}). Measure it again.";
            }

            foreach (string anchor in _survey.Anchors.Select(anchor => anchor.Id).Except(DelaysM.Select(delay => delay.Anchor)))
            {
                yield return $"Anchor {TableReader.Quote(anchor)} heard no tag at a known point, and is not calibrated.";
            }

            if (Points < SurveyCheck.FewestPointsForMove)
            {
                yield return $"With fewer than {SurveyCheck.FewestPointsForMove} points, the delays take in those points' "
                    + "echoes, and a wrong survey can go unnoticed.";
            }
        }
    }

    public int Points => _paths.DistinctBy(path => path.Point).Count();

    public double LastingErrorM => _regression.LastingErrorM;

    public IReadOnlyList<string> Antennas => _antennas;

    public IEnumerable<(Vec3 Point, string Anchor)> Outliers =>
        _regression.Outliers.Select(path => (_survey.Points[path.Point], _survey.Anchors[path.Anchor].Id));

    /// <summary>Against their mean: a delay that all anchors share moves no fix.</summary>
    public IEnumerable<(string Anchor, Uncertain DelayM)> DelaysM
    {
        get
        {
            var all = _paths.Select(path => path.Anchor).Distinct().Order().Select(a => (a, Terms: AnchorTerms(a))).ToList();
            var mean = Mean(all.Select(anchor => anchor.Terms));
            return all.Select(anchor => (_survey.Anchors[anchor.a].Id, _regression.Of(anchor.Terms - mean)));
        }
    }

    /// <summary>Against the paths' mean. Empty if the receptions have no powers, or all the same.</summary>
    public IEnumerable<(double PowerDbm, Uncertain BiasM)> PowerBiases =>
        _knotsDbm.Select(dbm => (dbm, _regression.Of(PowerTerms(dbm) - _powerMean)));

    private int AnchorCount => _survey.Anchors.Count;

    private int Unknowns => AnchorCount + _knotsDbm.Length + (_antennas.Count * Harmonics.Count);

    /// <summary>The directions in which a type heard a point, in its board's frame.</summary>
    public IEnumerable<Vec3> Seen(string antenna) =>
        _paths.Where(path => _mountings![path.Anchor].Antenna == antenna).Select(OnBoard);

    /// <summary>A type's delay towards a vector in its board's frame, against its mean over <see cref="Seen"/>.</summary>
    public Uncertain DelayPs(string antenna, Vec3 onBoard) => _regression.Of(InPs(antenna, onBoard));

    public SiteCalibration ToCalibration(bool simulated)
    {
        var indices = _survey.Anchors.Index().ToDictionary(anchor => anchor.Item.Id, anchor => anchor.Index);
        return new SiteCalibration(
            [.. DelaysM.Select(delay => _mountings?[indices[delay.Anchor]] is { } mounting
                ? new CalibratedAnchor(delay.Anchor, delay.DelayM.Value, mounting.Antenna, mounting.Orientation)
                : new CalibratedAnchor(delay.Anchor, delay.DelayM.Value))],
            _antennas.ToDictionary(name => name, name => new DirectionTable(CalibrationFile.PolarSteps, (polarRad, azimuthRad) =>
                new PulseResponse(InPs(name, AntennaDelays.Towards(polarRad, azimuthRad)) * _regression.Mean, 0, 1))),
            _knotsDbm.Length == 0 ? null : new PowerCurve(_knotsDbm, [.. PowerBiases.Select(bias => bias.BiasM.Value)]),
            simulated);
    }

    private static double[] Knots(double[] powersDbm)
    {
        if (powersDbm.Length == 0 || powersDbm.Max() - powersDbm.Min() < 1)
        {
            return [];
        }

        double lowDbm = Math.Max(-150, Math.Floor(powersDbm.Min())), highDbm = Math.Min(0, Math.Ceiling(powersDbm.Max()));
        int steps = Math.Clamp((int)Math.Ceiling((highDbm - lowDbm) / KnotSpacingDb), 1, MostKnots - 1);
        return highDbm > lowDbm ? MathNet.Numerics.Generate.LinearSpaced(steps + 1, lowDbm, highDbm) : [];
    }

    private void RefuseSwaps()
    {
        if (Faults.Where(fault => fault.SwappedWith is not null).ToList() is [_, ..] swaps)
        {
            var places =
                swaps.Select(s => $"{TableReader.Quote(s.Anchor)} fits the place of {TableReader.Quote(s.SwappedWith!)}");
            throw new InputException(
                $"Anchors seem to be swapped: {string.Join(", and ", places)}.",
                "Check which board hangs where, correct their addresses or positions, and solve again with those.");
        }
    }

    private Vector<double> InPs(string antenna, Vec3 onBoard) =>
        (PatternTerms(antenna, onBoard) - _patternMeans[antenna]) / AntennaDelays.MetresPerPs;

    private Vector<double> Mean(IEnumerable<Vector<double>> rows) =>
        rows.Aggregate(Vector<double>.Build.Dense(Unknowns), (sum, row) => sum + row) / Math.Max(1, rows.Count());

    private Vec3 Ray(MeanPath path) => _survey.Points[path.Point] - _survey.Anchors[path.Anchor].Position;

    private Vec3 OnBoard(MeanPath path) => _mountings![path.Anchor].Orientation.ToBoard(Ray(path));

    private Vector<double> Terms(MeanPath path)
    {
        var terms = Unit(path.Anchor) + (path.PowerDbm is null ? 0 * _powerMean : PowerTerms(path.PowerDbm) - _powerMean);
        return _mountings is null ? terms : terms + PatternTerms(_mountings[path.Anchor].Antenna, OnBoard(path));
    }

    private Vector<double> Unit(int unknown) => Vector<double>.Build.Dense(Unknowns, k => k == unknown ? 1 : 0);

    private Vector<double> AnchorTerms(int anchor) =>
        _mountings is null ? Unit(anchor) : Unit(anchor) + _patternMeans[_mountings[anchor].Antenna];

    /// <summary>The unknowns are the rises from knot to knot, so that the curve is a random walk and stays smooth.</summary>
    private Vector<double> PowerTerms(double? powerDbm)
    {
        var terms = Vector<double>.Build.Dense(Unknowns);
        if (powerDbm is { } dbm && _knotsDbm.Length > 0)
        {
            var (below, share) = PowerCurve.Locate(_knotsDbm, dbm);
            terms.SetSubVector(AnchorCount, below + 1, Vector<double>.Build.Dense(below + 1, k => k < below ? 1 : share));
        }

        return terms;
    }

    private Vector<double> PatternTerms(string antenna, Vec3 onBoard)
    {
        var terms = Vector<double>.Build.Dense(Unknowns);
        int first = AnchorCount + _knotsDbm.Length + (_antennas.IndexOf(antenna) * Harmonics.Count);
        terms.SetSubVector(first, Harmonics.Count, Vector<double>.Build.Dense(Harmonics.At(onBoard)));
        return terms;
    }
}
