using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>An antenna whose common delay an installer has removed, by ranging to a level peer from all sides.</summary>
internal sealed class CalibratedAntenna
{
    private readonly DirectionTable _table;
    private readonly double _commonDelayPs;

    public CalibratedAntenna(DirectionTable table)
    {
        _table = table;
        _commonDelayPs = Enumerable.Range(0, 360)
            .Average(degrees => table.At(Math.PI / 2, double.DegreesToRadians(degrees)).DelayPs);
    }

    /// <summary>The same whether it sends or receives.</summary>
    public (double DelayS, double GainDbi) Towards(Vec3 onBoard)
    {
        var response = _table.Towards(onBoard.X, onBoard.Y, onBoard.Z);
        return ((response.DelayPs - _commonDelayPs) * 1e-12, response.GainDbi);
    }
}

internal sealed record Mount(CalibratedAntenna Antenna, Vec3 Position, Orientation Orientation)
{
    public (double DelayS, double GainDbi) Towards(Mount other) =>
        Antenna.Towards(Orientation.ToBoard(other.Position - Position));
}
