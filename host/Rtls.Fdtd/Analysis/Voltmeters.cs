using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The voltages that a run watches: first each port's, then witnesses across the substrate, spread along the edges of
/// the copper. Witnesses see the modes and the travelling pulses that a port sees faintly, or not yet.
/// </summary>
internal sealed class Voltmeters
{
    private const int WitnessesPerLayer = 32;

    private readonly (int Probe, double WeightMm)[][] _terms;

    public Voltmeters(Model model, Probes probes)
    {
        (int, double)[] Port(PortLayout port) =>
            [.. port.Paths.SelectMany(path =>
                path.Edges.Select(edge => (probes.Add(edge), path.Sign * path.Share * model.Grid.LengthMm(edge))))];
        (int, double)[] Witness(Node node) =>
            [(probes.Add(new FieldPoint(node, 2, IsMagnetic: false)), model.Structure.Substrate.ThicknessMm)];

        var (bottom, top) = (model.Medium.Metals[0], model.Medium.Metals[1]);
        var witnesses = AlongEdges(bottom, model.Grid, bottom.LowPlane).Concat(AlongEdges(top, model.Grid, top.LowPlane - 1));
        _terms = [.. model.Ports.Select(Port), .. witnesses.Select(Witness)];
    }

    public int Count => _terms.Length;

    public IEnumerable<double> Read(float[] sample) =>
        _terms.Select(terms => terms.Sum(term => term.WeightMm * sample[term.Probe]));

    // Steps of the golden ratio spread evenly, and never fall into step with the layout.
    private static IEnumerable<Node> AlongEdges(Metal sheet, Grid grid, int layer)
    {
        int[] cut = [.. Enumerable.Range(0, sheet.Faces.Length).Where(column => sheet.Faces[column] is > 0 and < 1)];
        return Enumerable.Range(0, Math.Min(WitnessesPerLayer, cut.Length))
            .Select(n => cut[(int)(n * 0.6180339887 % 1 * cut.Length)])
            .Select(column => new Node(column % grid.X.Cells, column / grid.X.Cells, layer));
    }
}
