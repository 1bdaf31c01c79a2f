using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Server.Live;

/// <param name="ErrorM">The root of the covariance's trace.</param>
internal readonly record struct PastFix(double TimeS, Vec3 Position, float ErrorM, Doubts Doubts, bool Simulated);

/// <summary>Each tag's latest position, and the latest fixes of all tags together, in a fixed amount of memory.</summary>
internal sealed class TagBook
{
    public const int UsualCapacity = 500_000;

    private readonly Lock _lock = new();
    private readonly Site _site;
    private readonly Dictionary<string, Page> _byName = [];
    private readonly Dictionary<string, Page> _listedByAddress = [];

    /// <summary>The tags that the site does not list, the longest silent first.</summary>
    private readonly LinkedList<Page> _strangers = [];

    /// <summary>A ring, in which each fix knows the number of its tag's previous one.</summary>
    private readonly (PastFix Fix, long Previous)[] _history;
    private long _written;

    public TagBook(Site site, int capacity = UsualCapacity)
    {
        (_site, _history) = (site, new (PastFix, long)[capacity]);
        foreach (var node in site.Nodes)
        {
            var page = _byName[node.Name] = NewPage(node.Name, Topics.Id(node.Address));
            _listedByAddress[page.Tag.Address] = page;
        }
    }

    /// <summary>Tags that have a position.</summary>
    public int Count { get; private set; }

    public Position Add(in Fix fix, bool simulated, PositionJson writer)
    {
        lock (_lock)
        {
            var page = PageOf(fix.Tag);
            var past = new PastFix(fix.TimeS, fix.Position, (float)Math.Sqrt(fix.Covariance.Trace), fix.Doubts, simulated);
            _history[_written % _history.Length] = (past, page.Newest);
            Count += page.Json is null ? 1 : 0;
            (page.Newest, page.Json) = (_written++, writer.Write(fix, page.Tag, simulated));
            return new Position(page.Tag, page.Json);
        }
    }

    /// <summary>By address in any letter case, or else by name.</summary>
    public TagIdentity? Find(string key)
    {
        lock (_lock)
        {
            string address = key.ToUpperInvariant();
            return (_listedByAddress.GetValueOrDefault(address) ?? _byName.GetValueOrDefault(key)
                ?? _byName.GetValueOrDefault(address))?.Tag;
        }
    }

    public byte[]? Latest(TagIdentity tag)
    {
        lock (_lock)
        {
            return _byName.GetValueOrDefault(tag.Name)?.Json;
        }
    }

    public List<Position> Latest()
    {
        lock (_lock)
        {
            return [.. _byName.Values.Where(page => page.Json is not null).Select(page => new Position(page.Tag, page.Json!))];
        }
    }

    /// <summary>The newest fixes between two times, oldest first; and whether older ones of that span were left out.</summary>
    public (List<PastFix> Fixes, bool Truncated) History(TagIdentity tag, double fromS, double toS, int most)
    {
        List<PastFix> fixes = [];
        lock (_lock)
        {
            long oldest = Math.Max(0, _written - _history.Length), at = _byName.GetValueOrDefault(tag.Name)?.Newest ?? -1;
            while (at >= oldest && fixes.Count <= most)
            {
                (var fix, at) = _history[at % _history.Length];
                if (fix.TimeS >= fromS && fix.TimeS <= toS)
                {
                    fixes.Add(fix);
                }
            }

            bool overwritten = at >= 0 && at < oldest && fromS < _history[oldest % _history.Length].Fix.TimeS;
            return ([.. fixes.Take(most).Reverse()], overwritten || fixes.Count > most);
        }
    }

    private Page NewPage(string name, string address) =>
        new(new TagIdentity(name, address, SiteTopics.Position(_site.Id, address)));

    private Page PageOf(string name)
    {
        if (!_byName.TryGetValue(name, out var page))
        {
            if (_strangers.Count >= _site.Service.MostTags && _strangers.First is { } quietest)
            {
                _strangers.Remove(quietest);
                _byName.Remove(quietest.Value.Tag.Name);
                Count--;
            }

            // A stranger's name is its address.
            page = _byName[name] = NewPage(name, name);
            page.Place = _strangers.AddLast(page);
        }
        else if (page.Place is not null)
        {
            _strangers.Remove(page.Place);
            _strangers.AddLast(page.Place);
        }

        return page;
    }

    private sealed class Page(TagIdentity tag)
    {
        public TagIdentity Tag => tag;

        public byte[]? Json { get; set; }

        public long Newest { get; set; } = -1;

        public LinkedListNode<Page>? Place { get; set; }
    }
}
