using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Kernel;

/// <summary>
/// The part of a port's path that lies in one plane: a resistor and a source in series with its edges. The same current
/// flows through all of them, so the port takes no power other than its voltage squared over 50 ohms.
/// </summary>
internal sealed class PortLoad
{
    private readonly (long Offset, double LengthMm, double FieldPerCurrent)[] _edges;
    private readonly double _resistance;
    private readonly double _sourceShare;
    private double _voltage;

    private PortLoad(int port, PortPath path, FieldPoint[] edges, double sourceShare, Fields fields, Coefficients coefficients)
    {
        var grid = coefficients.Medium.Grid;
        (Port, Plane, _sourceShare) = (port, edges[0].Node.J, sourceShare);
        _edges = Array.ConvertAll(edges, edge => (
            fields.OffsetOf(edge),
            path.Sign * grid.LengthMm(edge),
            path.Sign * grid.StepLightMm * coefficients.At(edge).Factor / grid.AreaMm2(edge)));

        // The resistor sees the mean of the old and new voltage, and the new one depends on its own current.
        _resistance = (_sourceShare * Feed.Ohms / Physics.FreeSpaceOhms / path.Share)
            + (_edges.Sum(e => e.LengthMm * e.FieldPerCurrent) / 2);
    }

    public int Port { get; }

    public int Plane { get; }

    public static IEnumerable<PortLoad> Of(IReadOnlyList<PortLayout> ports, Fields fields, Coefficients coefficients) =>
        from port in Enumerable.Range(0, ports.Count)
        from path in ports[port].Paths
        from edges in path.Edges.GroupBy(edge => edge.Node.J)
        let weight = Elastance(edges, coefficients)
        where weight > 0
        select new PortLoad(port, path, [.. edges], weight / Elastance(path.Edges, coefficients), fields, coefficients);

    /// <summary>Adds the port's current to a plane that has just been advanced without it.</summary>
    public void Apply(Fields fields, double sourceVolts)
    {
        double current = ((_sourceShare * sourceVolts) - ((Voltage(fields) + _voltage) / 2)) / _resistance;
        foreach (var (offset, _, fieldPerCurrent) in _edges)
        {
            fields[offset] += (float)(fieldPerCurrent * current);
        }

        _voltage = Voltage(fields);
    }

    // Planes share a path's source as their capacitances would divide it. A share that fell on metal would be shorted out.
    private static double Elastance(IEnumerable<FieldPoint> edges, Coefficients coefficients) =>
        edges.Sum(edge => coefficients.Medium.Grid.LengthMm(edge) * coefficients.At(edge).Factor);

    private double Voltage(Fields fields)
    {
        double voltage = 0;
        foreach (var (offset, lengthMm, _) in _edges)
        {
            voltage += lengthMm * fields[offset];
        }

        return voltage;
    }
}
