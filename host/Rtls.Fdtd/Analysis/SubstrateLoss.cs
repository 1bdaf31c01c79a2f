using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Analysis;

/// <summary>The power that the substrate turns into heat: a sum of positive terms, so nothing in it cancels.</summary>
internal sealed class SubstrateLoss
{
    private readonly Timing _timing;
    private readonly List<(int Probe, float RelaxingMm3)> _edges = [];
    private readonly int _probeCount;

    public SubstrateLoss(Model model, Probes probes)
    {
        _timing = model.Timing;
        foreach (var edge in model.Structure.Substrate.TanDelta > 0 ? EdgesInSubstrate(model) : [])
        {
            if (model.Medium.Edge(edge.Axis, edge.Node).Relaxing is > 0 and var relaxing)
            {
                _edges.Add((probes.Add(edge), (float)(relaxing * model.Grid.LengthMm(edge) * model.Grid.AreaMm2(edge))));
            }
        }

        _probeCount = probes.Points.Count;
    }

    /// <summary>As a share of the power that the driven port offers.</summary>
    public double Share(Recording recording, double wavenumberPerMm)
    {
        var spectra = new ComplexArray(_probeCount);
        recording.FillSpectra(wavenumberPerMm, spectra);
        double storedMm = _edges.Sum(edge => edge.RelaxingMm3 * Math.Pow(spectra[edge.Probe].Magnitude, 2));

        // An edge dissipates k eps'' V |E|^2 / (2 Z0), and one volt of source offers 1 / (8 R).
        return 4 * Feed.Ohms / Physics.FreeSpaceOhms * wavenumberPerMm * (ShareOfStated(wavenumberPerMm) / 2) * storedMm;
    }

    /// <summary>One relaxation has the stated loss at its centre alone. There eps'' is half its strength.</summary>
    public double ShareOfStated(double wavenumberPerMm) =>
        2 / ((wavenumberPerMm / _timing.CentrePerMm) + (_timing.CentrePerMm / wavenumberPerMm));

    private static IEnumerable<FieldPoint> EdgesInSubstrate(Model model) =>
        from k in Enumerable.Sequence(model.Medium.Dielectric.LowPlane, model.Medium.Dielectric.HighPlane, 1)
        from j in Enumerable.Sequence(model.Medium.Low.J, model.Medium.High.J, 1)
        from i in Enumerable.Sequence(model.Medium.Low.I, model.Medium.High.I, 1)
        from axis in Enumerable.Range(0, 3)
        select new FieldPoint(new Node(i, j, k), axis, IsMagnetic: false);
}
