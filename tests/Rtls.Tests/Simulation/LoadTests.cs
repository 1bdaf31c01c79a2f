using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;
using Rtls.Tests.Sites;

namespace Rtls.Tests.Simulation;

public sealed class LoadTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(10)]
    public void An_anchor_misses_blinks_as_a_counter_with_dead_time_does(int tags)
    {
        var site = SiteFileTests.PaperRoom with
        {
            Tags = [.. Enumerable.Range(1, tags).Select(n => new SiteTag($"T{n}", (ulong)n))],
        };
        var world = new VirtualSite(site, DirectionTable.Isotropic, DirectionTable.Isotropic, new Random(1));
        foreach (var tag in site.Tags)
        {
            world.Place(tag, site.Points[0], default);
        }

        world.RunUntil(30);

        var missed = site.Anchors.ToLookup(anchor => anchor.IsMaster, anchor => world[anchor.Address].Chip.FrontEnd.Counts)
            .ToDictionary(kind => kind.Key, kind => kind.Average(counts =>
                (double)counts.MissedWhileBusy / (counts.MissedWhileBusy + counts.Received + counts.Lost)));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"simulated: of {10 * tags} blinks/s, an anchor misses {missed[false]:P0} and the master {missed[true]:P0}");

        // Only the other senders' frames can make a frame wait: the other tags', and five syncs a second.
        double busy = ((10 * (tags - 1)) + 5) * 7 * VirtualBoard.TransferS;
        Assert.Equal(busy / (1 + busy), missed[false], 0.04);
        Assert.InRange(missed[true], 0.25, 0.25 + missed[false] + 0.05);
    }
}
