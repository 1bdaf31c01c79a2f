using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The Jacobian from the port runs alone. The system is reciprocal, so a port's adjoint field is its own field, and
/// dZij = -jw (sum of dC ei ej + sum of dR bi bj) / (Ii Ij) over the edges and faces that a nudge changes.
/// </summary>
internal sealed class Sensitivities
{
    private readonly Timing _timing;
    private readonly Weight[][] _columns;
    private readonly bool[] _isMagnetic;

    /// <summary>Registers the probes that the nudges need. They must be the first, since only so many are transformed.</summary>
    public Sensitivities(Model model, IReadOnlyList<Nudge> nudges, Probes probes)
    {
        _timing = model.Timing;
        var changes = new List<Term>[nudges.Count];
        Parallel.For(0, nudges.Count, n => changes[n] = MediumChange.Between(model.Medium, model.Nudged(nudges[n].Board).Medium));
        _columns = [.. changes.Zip(nudges, (terms, nudge) =>
            terms.Select(t => new Weight(probes.Add(t.Point), t.Instant / nudge.Step, t.Relaxing / nudge.Step)).ToArray())];
        _isMagnetic = [.. probes.Points.Select(point => point.IsMagnetic)];
    }

    public Network[] Derivatives(Recording[] recordings, IReadOnlyList<double> frequenciesHz, CancellationToken cancellation)
    {
        var byFrequency = new Complex[frequenciesHz.Count][][,];
        Parallel.For(
            0,
            _columns.Length > 0 ? frequenciesHz.Count : 0,
            new ParallelOptions { CancellationToken = cancellation },
            () => Enumerable.Range(0, recordings.Length + 1).Select(_ => new ComplexArray(_isMagnetic.Length)).ToArray(),
            (f, _, buffers) =>
            {
                byFrequency[f] = At(Physics.WavenumberPerMm(frequenciesHz[f]), recordings, buffers[..^1], buffers[^1]);
                return buffers;
            },
            _ => { });
        return [.. _columns.Select((_, n) => new Network(frequenciesHz, [.. byFrequency.Select(all => all[n])], Feed.Ohms))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Sum(Weight[] column, ComplexArray products, Complex relaxation)
    {
        Complex instant = 0, relaxing = 0;
        foreach (var weight in column)
        {
            var product = products[weight.Probe];
            instant += product * weight.Instant;
            relaxing += product * weight.Relaxing;
        }

        return instant + (relaxing * relaxation);
    }

    private Complex[][,] At(double wavenumberPerMm, Recording[] recordings, ComplexArray[] spectra, ComplexArray products)
    {
        int ports = recordings.Length;
        for (int port = 0; port < ports; port++)
        {
            recordings[port].FillSpectra(wavenumberPerMm, spectra[port]);
        }

        // S = 2 Z / R - 1, and one volt of source drives the current 1 / R.
        var scale = new Complex(0, -2 * wavenumberPerMm * Feed.Ohms / Physics.FreeSpaceOhms);
        var relaxation = 1 / new Complex(1, wavenumberPerMm / _timing.CentrePerMm);
        var matrices = Array.ConvertAll(_columns, _ => new Complex[ports, ports]);
        for (int to = 0; to < ports; to++)
        {
            for (int from = 0; from <= to; from++)
            {
                Multiply(spectra[to], spectra[from], _timing.MagneticShift(2 * wavenumberPerMm), products);
                foreach (var (matrix, column) in matrices.Zip(_columns))
                {
                    matrix[to, from] = matrix[from, to] = scale * Sum(column, products, relaxation);
                }
            }
        }

        return matrices;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ComplexArray a, ComplexArray b, Complex magneticShift, ComplexArray products)
    {
        for (int probe = 0; probe < _isMagnetic.Length; probe++)
        {
            products[probe] = _isMagnetic[probe] ? a[probe] * b[probe] * magneticShift : a[probe] * b[probe];
        }
    }

    private readonly record struct Weight(int Probe, double Instant, double Relaxing);
}
