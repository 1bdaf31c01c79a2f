using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Analysis;

/// <summary>The field values that a run records. Each is recorded once, however many analyses ask for it.</summary>
internal sealed class Probes
{
    private readonly Dictionary<FieldPoint, int> _indices = [];
    private readonly List<FieldPoint> _points = [];

    public IReadOnlyList<FieldPoint> Points => _points;

    /// <summary>Returns the point's place in every sample.</summary>
    public int Add(FieldPoint point)
    {
        if (!_indices.TryGetValue(point, out int index))
        {
            _indices[point] = index = _points.Count;
            _points.Add(point);
        }

        return index;
    }

    public Probes Copy()
    {
        var copy = new Probes();
        _points.ForEach(point => copy.Add(point));
        return copy;
    }
}
