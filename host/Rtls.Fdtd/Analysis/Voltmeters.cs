using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The voltages that a run watches: first each port's, then witnesses across the substrate. These stand along the edges of
/// each layer's copper, and between the layers, where a fence of vias can shut a mode in. They see the modes and the
/// travelling pulses that a port sees faintly, or not yet.
/// </summary>
internal sealed class Voltmeters
{
    private const int WitnessesOfAKind = 32;

    private readonly (int Probe, double WeightMm)[][] _terms;

    public Voltmeters(Model model, Probes probes)
    {
        (int, double)[] Port(PortLayout port) =>
            [.. port.Paths.SelectMany(path =>
                path.Edges.Select(edge => (probes.Add(edge), path.Sign * path.Share * model.Grid.LengthMm(edge))))];
        (int, double)[] Witness(Node node) =>
            [(probes.Add(new FieldPoint(node, 2, IsMagnetic: false)), model.Structure.Substrate.ThicknessMm)];

        var (bottom, top) = (model.Medium.Metals[0], model.Medium.Metals[1]);
        var witnesses = Spread(model.Grid, bottom.LowPlane, column => IsCut(bottom, column))
            .Concat(Spread(model.Grid, top.LowPlane - 1, column => IsCut(top, column)))
            .Concat(Spread(model.Grid, bottom.LowPlane, column => top.Faces[column] == 0 && bottom.Faces[column] == 0));
        _terms = [.. model.Ports.Select(Port), .. witnesses.Select(Witness)];
    }

    public int Count => _terms.Length;

    public IEnumerable<double> Read(float[] sample) =>
        _terms.Select(terms => terms.Sum(term => term.WeightMm * sample[term.Probe]));

    private static bool IsCut(Metal sheet, int column) => sheet.Faces[column] is > 0 and < 1;

    // Steps of the golden ratio spread evenly, and never fall into step with the layout.
    private static IEnumerable<Node> Spread(Grid grid, int layer, Func<int, bool> isWanted)
    {
        int[] columns = [.. Enumerable.Range(0, grid.X.Cells * grid.Y.Cells).Where(isWanted)];
        return Enumerable.Range(0, Math.Min(WitnessesOfAKind, columns.Length))
            .Select(n => columns[(int)(n * 0.6180339887 % 1 * columns.Length)])
            .Select(column => new Node(column % grid.X.Cells, column / grid.X.Cells, layer));
    }
}
