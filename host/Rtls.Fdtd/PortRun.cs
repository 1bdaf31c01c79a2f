using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Rtls.Fdtd.Analysis;
using Rtls.Fdtd.Kernel;

namespace Rtls.Fdtd;

/// <summary>One run in time: a pulse into one port, with the others terminated.</summary>
internal sealed class PortRun : IPlaneStepper, IDisposable
{
    private const int LeastPlanesPerThread = 12;

    // A thread's fair share of the last-level cache.
    private const long SweepBytes = 6 << 20;

    // A sweep spans as many planes as it takes steps, and each thread needs room for several sweeps.
    private const int SweepsPerThread = 6;
    private const int LeastStepsPerSweep = 2;
    private const int MostStepsPerSweep = 16;

    private readonly Model _model;
    private readonly SolverOptions _options;
    private readonly int _port;
    private readonly CancellationToken _cancellation;
    private readonly Fields _fields;
    private readonly PortLoad[][] _loads;
    private readonly (int Probe, long Offset)[][] _probes;
    private readonly Voltmeters _voltmeters;
    private readonly int _probeCount;
    private readonly StopRule _stopRule;
    private readonly ConcurrentDictionary<int, Sample> _pending = new();
    private readonly List<float[]> _samples = [];

    public PortRun(Model model, Probes probes, int port, SolverOptions options, CancellationToken cancellation)
    {
        (_model, _port, _options, _cancellation) = (model, port, options, cancellation);
        var coefficients = new Coefficients(model.Medium, model.Timing.CentrePerMm);
        _fields = new Fields(coefficients, model.Timing.LowestPerMm);
        _voltmeters = new Voltmeters(model, probes);
        _probeCount = probes.Points.Count;
        _loads = ByPlane(PortLoad.Of(model.Ports, _fields, coefficients).Select(load => (load.Plane, load)));
        _probes = ByPlane(probes.Points.Select((point, probe) => (point.Node.J, (probe, _fields.OffsetOf(point)))));
        _stopRule = new StopRule(model.Timing, model.Ports.Length, _voltmeters.Count, options.Rules.Tolerance);
    }

    /// <summary>The time spent stepping.</summary>
    public TimeSpan Elapsed { get; private set; }

    private Timing Timing => _model.Timing;

    private bool IsOver => _options.Steps is { } steps
        ? _stopRule.Samples * Timing.StepsPerSample >= steps
        : _stopRule.HasConverged || _stopRule.IsGivenUp;

    public Recording Run()
    {
        long start = Stopwatch.GetTimestamp();
        int threads = Math.Clamp(_fields.Planes / LeastPlanesPerThread, 1, _options.Threads);

        // Deeper sweeps fetch each plane less often, but leave the threads less room to run side by side.
        long deepest = Math.Min(_fields.Planes / (SweepsPerThread * threads), SweepBytes / _fields.PlaneBytes);
        int stepsPerSweep = (int)Math.Clamp(deepest, LeastStepsPerSweep, MostStepsPerSweep);
        new Wavefront(this, _fields.Planes, stepsPerSweep, threads).Run();
        Elapsed = Stopwatch.GetElapsedTime(start);
        double? unsettled = _stopRule.HasConverged ? null : _stopRule.Change;
        return new Recording(Timing, _stopRule.TransformAt(_samples.Count), _stopRule.PortVoltages, _samples, unsettled);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPlaneStepper.Advance(int plane, int step)
    {
        _fields.Advance(plane);
        foreach (var load in _loads[plane])
        {
            load.Apply(_fields, load.Port == _port ? Timing.Pulse.VoltsAt((step + 0.5) * Timing.StepMm) : 0);
        }

        if ((step + 1) % Timing.StepsPerSample == 0)
        {
            Record(plane, step / Timing.StepsPerSample);
        }
    }

    bool IPlaneStepper.Continue(int steps)
    {
        _cancellation.ThrowIfCancellationRequested();
        while (!IsOver && _samples.Count < steps / Timing.StepsPerSample && _pending.TryRemove(_samples.Count, out var sample))
        {
            _samples.Add(sample.Values);
            MemoryCheck.DuringRun(_model.Grid, _options, (long)_samples.Count * _probeCount);
            _stopRule.Add(_voltmeters.Read(sample.Values), sample.Energies.Sum());
            if (_options.Steps is null)
            {
                _stopRule.Check();
            }

            _options.Progress?.Invoke(
                new SolverProgress(_port, _samples.Count * Timing.StepsPerSample, _stopRule.EnergyLeft, _stopRule.Change));
        }

        return !IsOver;
    }

    public void Dispose() => _fields.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(int plane, int index)
    {
        var sample = plane == 0
            ? _pending[index] = new Sample(new float[_probeCount], new double[_fields.Planes])
            : _pending[index];
        foreach (var (probe, offset) in _probes[plane])
        {
            sample.Values[probe] = _fields[offset];
        }

        sample.Energies[plane] = _fields.Energy(plane);
    }

    private T[][] ByPlane<T>(IEnumerable<(int Plane, T Item)> items)
    {
        var lookup = items.ToLookup(entry => entry.Plane, entry => entry.Item);
        return [.. Enumerable.Range(0, _fields.Planes).Select(plane => lookup[plane].ToArray())];
    }

    private sealed record Sample(float[] Values, double[] Energies);
}
