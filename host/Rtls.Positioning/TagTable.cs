namespace Rtls.Positioning;

/// <summary>State for each tag, forgotten once the tag falls silent so that memory follows the tags in use.</summary>
internal sealed class TagTable<T>(Func<string, T> create, Action<T>? retire = null)
{
    private const double SilenceS = 30;

    private readonly Dictionary<string, Entry> _entries = [];
    private double _sweptS = double.NegativeInfinity;

    public IEnumerable<T> Values => _entries.Values.Select(entry => entry.State);

    public T Get(string tag, double nowS)
    {
        if (nowS - _sweptS > SilenceS)
        {
            Sweep(nowS);
        }

        if (!_entries.TryGetValue(tag, out var entry))
        {
            _entries[tag] = entry = new Entry(create(tag));
        }

        entry.HeardS = nowS;
        return entry.State;
    }

    public void Clear() => _entries.Clear();

    private void Sweep(double nowS)
    {
        _sweptS = nowS;
        foreach (var (tag, entry) in _entries)
        {
            if (nowS - entry.HeardS > SilenceS)
            {
                retire?.Invoke(entry.State);
                _entries.Remove(tag);
            }
        }
    }

    private sealed class Entry(T state)
    {
        public T State { get; } = state;

        public double HeardS { get; set; }
    }
}
