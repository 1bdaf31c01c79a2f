using System.Numerics;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// Decides when a run is over: when most of the energy has left, and the spectra have held still over the last part of
/// the run. The witnesses' spectra count too, since a port's also hold still while a pulse is on its way down a long line.
/// </summary>
internal sealed class StopRule(Timing timing, int ports, int voltmeters, double tolerance)
{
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

        // Spaced well within the resolution of the run so far, so that no resonance slips between them.
        double widthPerMm = timing.HighestPerMm - timing.LowestPerMm;
        int intervals = 1 + (int)(widthPerMm * Samples * timing.SampleMm / 2);
        Complex[][][] weights = [.. Enumerable.Range(0, intervals + 1)
            .Select(n => Array.ConvertAll(transforms, t => t.Weights(timing.LowestPerMm + (widthPerMm * n / intervals))))];

        // An S-parameter is twice its port's voltage. The many witnesses are asked only once the ports have settled.
        double Moved(List<double> signal) => 2 * weights.Max(atFrequency =>
        {
            var now = Transform.Apply(atFrequency[0], signal);
            return atFrequency.Skip(1).Max(earlier => (Transform.Apply(earlier, signal) - now).Magnitude);
        });
        double change = PortVoltages.Max(Moved);
        return change > tolerance
            ? change
            : _voltages[ports..].Select(signal => WitnessWeight * Moved(signal)).Append(change).Max();
    }
}
