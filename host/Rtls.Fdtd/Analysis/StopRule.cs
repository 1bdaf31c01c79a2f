using System.Numerics;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// Decides when a run is over: when most of the energy has left, and the spectra have held still over the last part of
/// the run. The witnesses' spectra count too, since a port's also hold still while a pulse is on its way down a long line, or
/// while a weakly coupled cavity rings.
/// </summary>
internal sealed class StopRule(Timing timing, int ports, int voltmeters, double tolerance)
{
    // Periods of the pulse's top frequency after which a run is given up.
    private const double MostPeriods = 1500;

    private const double MostEnergyLeft = 0.05;
    private const double WatchedShare = 0.12;
    private const int Comparisons = 3;

    // Witnesses stand in the strong field at an edge, and only have to show that nothing is still on its way.
    private const double WitnessWeight = 0.2;

    // After the source has ended, energy can only appear to grow, by leaving the dielectric in which it was undercounted.
    private const double DivergedGrowth = 1000;

    private readonly List<double>[] _voltages = [.. Enumerable.Range(0, voltmeters).Select(_ => new List<double>())];
    private readonly Dictionary<int, Transform> _transforms = [];
    private double _peakEnergy;
    private int _nextCheck;

    public IReadOnlyList<List<double>> PortVoltages => _voltages[..ports];

    public int Samples => _voltages[0].Count;

    /// <summary>The field energy as a share of its peak.</summary>
    public double EnergyLeft { get; private set; } = 1;

    /// <summary>How far the spectra moved over the watched part of the run, when that was last looked at.</summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    public bool HasConverged => Change <= tolerance;

    public bool IsGivenUp => Samples > MostSamples;

    private double MostSamples => 2 * Math.PI * MostPeriods / (timing.SampleMm * timing.DrivenPerMm);

    private int Stride => (int)Math.Ceiling(WatchedShare * Samples / Comparisons);

    public void Add(IEnumerable<double> volts, double energy)
    {
        foreach (var (signal, value) in _voltages.Zip(volts))
        {
            signal.Add(value);
        }

        _peakEnergy = Samples <= timing.DrivenSamples ? Math.Max(_peakEnergy, energy) : _peakEnergy;

        // A port that lies wholly in metal puts no energy in at all.
        EnergyLeft = _peakEnergy > 0 ? energy / _peakEnergy : Samples > timing.DrivenSamples ? 0 : 1;
        if (!double.IsFinite(energy) || EnergyLeft > DivergedGrowth)
        {
            throw new ArithmeticException(
                $"The fields diverged after {Samples * timing.StepsPerSample} steps, so there is no result.");
        }
    }

    /// <summary>Brings <see cref="Change"/> up to date, if enough has happened since the last time.</summary>
    public void Check()
    {
        if (Samples > timing.DrivenSamples && Samples >= _nextCheck && EnergyLeft < MostEnergyLeft)
        {
            Change = MeasureChange();
            _nextCheck = Samples + Stride;
        }
    }

    public Transform TransformAt(int samples)
    {
        if (!_transforms.TryGetValue(samples, out var transform))
        {
            double[] predictor = RingDown.Predictor(_voltages, timing.QuietSample, samples);
            _transforms[samples] = transform = new Transform(timing, samples, predictor);
        }

        return transform;
    }

    private double MeasureChange()
    {
        var transforms = Enumerable.Range(0, Comparisons + 1).Select(n => TransformAt(Samples - (n * Stride))).ToArray();

        // A signal that is cut off shows only what it added lately. If it rang on, it could add as much again and again.
        double unseen = transforms.All(transform => transform.IsContinued) ? 1 : MostSamples / (Comparisons * Stride);

        // Spaced well within the resolution of the run so far.
        double widthPerMm = timing.HighestPerMm - timing.LowestPerMm;
        int intervals = 1 + (int)(widthPerMm * Samples * timing.SampleMm / 2);
        var evenly = new Spectra(
            transforms, Enumerable.Range(0, intervals + 1).Select(n => timing.LowestPerMm + (widthPerMm * n / intervals)));

        // The cheapest question first. A resonance that outlasts the run is narrower than the even spacing, and its peak
        // rests wholly on the continuation.
        Func<double>[] questions =
        [
            () => evenly.Moved(PortVoltages),
            () => WitnessWeight * evenly.Moved(_voltages[ports..]),
            () => new Spectra(transforms, transforms[0].Modes.Select(mode => mode.WavenumberPerMm)).Moved(PortVoltages),
        ];
        return questions.Aggregate(0.0, (change, ask) => change > tolerance ? change : Math.Max(change, unseen * ask()));
    }

    /// <summary>The latest transform and the earlier ones, at some wavenumbers.</summary>
    private sealed class Spectra(Transform[] transforms, IEnumerable<double> wavenumbersPerMm)
    {
        private readonly Complex[][][] _weights =
            [.. wavenumbersPerMm.Select(perMm => Array.ConvertAll(transforms, transform => transform.Weights(perMm)))];

        /// <summary>The largest change of any signal's spectrum, as an S-parameter, which is twice a port's voltage.</summary>
        public double Moved(IEnumerable<List<double>> signals) => (
            from signal in signals
            from weights in _weights
            let now = Transform.Apply(weights[0], signal)
            from earlier in weights.Skip(1)
            select 2 * (Transform.Apply(earlier, signal) - now).Magnitude).DefaultIfEmpty().Max();
    }
}
