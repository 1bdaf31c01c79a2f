using Rtls.Firmware.Wire;
using Rtls.Sites;

namespace Rtls.Server;

/// <summary>Names the senders of frames. Those that the site does not list go by address, and only so many at a time.</summary>
internal sealed class SenderNames(Site site)
{
    /// <summary>After this long, a silent stranger gives up its place.</summary>
    public const double SilenceS = 60;

    private const double SweepEveryS = 5;

    private readonly Dictionary<ulong, string> _listed = site.Nodes.ToDictionary(node => node.Address, node => node.Name);
    private readonly Dictionary<ulong, Stranger> _strangers = [];
    private double _sweptS;

    /// <returns>Null if there is no room for one more stranger.</returns>
    public string? Find(ulong address, double nowS)
    {
        if (_listed.TryGetValue(address, out string? name))
        {
            return name;
        }

        if (!_strangers.TryGetValue(address, out var stranger))
        {
            Sweep(nowS);
            if (_strangers.Count >= site.Service.MostTags)
            {
                return null;
            }

            _strangers[address] = stranger = new Stranger(Topics.Id(address));
        }

        stranger.HeardS = nowS;
        return stranger.Name;
    }

    private void Sweep(double nowS)
    {
        if (Math.Abs(nowS - _sweptS) < SweepEveryS)
        {
            return;
        }

        _sweptS = nowS;
        foreach (var (address, _) in _strangers.Where(pair => Math.Abs(nowS - pair.Value.HeardS) > SilenceS))
        {
            _strangers.Remove(address);
        }
    }

    private sealed record Stranger(string Name)
    {
        public double HeardS { get; set; }
    }
}
