using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Server;
using Rtls.Simulation;
using Rtls.Sites;

namespace Rtls.Tests.Campaigns;

public sealed class WalkTests
{
    private static readonly Site Site = VirtualRoom.Site;

    private readonly List<Take> _saved = [];
    private readonly CampaignPlan _plan = VirtualRoom.Plan(4, points: [Site.Points[0], Site.Points[1]], repeats: 2);
    private readonly VirtualSite _world = new(Site, DirectionTable.Isotropic, DirectionTable.Isotropic, new Random(3));
    private readonly CampaignWalk _walk;
    private readonly Ingest _ingest;

    public WalkTests()
    {
        _walk = new CampaignWalk(_plan, [], (take, _) => _saved.Add(take));
        _ingest = new Ingest(Site, reception => _walk.Hear([reception], simulated: true));
        for (int tick = 0; tick < 20; tick++)
        {
            Tick();
        }
    }

    [Fact]
    public void A_still_tag_is_saved_and_the_walk_goes_on()
    {
        _world.Place(Site.Tags[1], Site.Points[5], default);

        Measure(_ => Site.Points[0].Position);

        var take = Assert.Single(_saved);
        Assert.InRange(take.Fixes.Count, 35, 42);
        Assert.InRange(Take.Median(take.Fixes).DistanceTo(new(1.95, 0.75)), 0, 0.04);
        Assert.Equal((WalkState.Waiting, new Stand("t2", "tag 1", 1), 3), (_walk.State, _walk.Current.Value, _walk.Left));
    }

    [Fact]
    public void A_silent_tag_is_noticed_before_the_time_is_up_and_cannot_be_kept()
    {
        double tookS = Measure(_ => null);

        Assert.Equal(ConcernKind.Silent, _walk.Concern.Kind);
        Assert.InRange(tookS, 2, 2.3);
        Assert.False(_walk.Keep());
        Assert.Empty(_saved);
    }

    [Fact]
    public void A_tag_that_falls_silent_midway_is_noticed()
    {
        Measure(timeS => timeS < 1 ? Site.Points[0].Position : null);

        Assert.Contains("gave no fix for 3.", _walk.Concern.Message);
    }

    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 0.4)]
    public void A_moving_tag_is_noticed_and_can_be_measured_again(double speedMPerS, double jumpM)
    {
        Measure(timeS => Site.Points[0].Position + new Vec3((speedMPerS * timeS) + (timeS > 2.5 ? jumpM : 0), 0, 0));
        Assert.Equal(ConcernKind.Moving, _walk.Concern.Kind);
        Assert.Empty(_saved);

        Measure(_ => Site.Points[0].Position);
        Assert.Single(_saved);
    }

    [Fact]
    public void A_tag_at_the_wrong_point_is_noticed_and_may_be_kept()
    {
        Measure(_ => Site.Points[1].Position);

        Assert.Contains("1.5 m from 't1', near 't2'", _walk.Concern.Message);
        Assert.True(_walk.Keep());
        Assert.Single(_saved);
    }

    [Fact]
    public void Skipping_a_point_passes_over_all_its_repeats()
    {
        _walk.Skip(wholePoint: true);

        Assert.Equal([("t1", 1), ("t1", 2)], _saved.Where(take => take.IsSkipped).Select(t => (t.Stand.Point, t.Stand.Repeat)));
        Assert.Equal(2, _walk.Left);
    }

    [Fact]
    public void A_redo_replaces_a_take_only_when_it_succeeds()
    {
        Assert.False(_walk.Redo());
        Measure(_ => Site.Points[0].Position);
        var first = _saved[0];

        Assert.True(_walk.Redo("t1"));
        _walk.Skip();
        Assert.Same(first, _walk.Takes[first.Stand]);

        _walk.Redo();
        Measure(_ => Site.Points[0].Position);
        Assert.Equal([first.Stand, first.Stand], _saved.Select(take => take.Stand));
        Assert.Same(_saved[1], _walk.Takes[first.Stand]);
        Assert.Equal("t2", new CampaignWalk(_plan, _saved, null).Current.Value.Point);
    }

    /// <param name="place">Where the tag is, against the time since the start. Null switches it off.</param>
    private double Measure(Func<double, Vec3?> place)
    {
        double startS = _world.NowS;
        Assert.True(_walk.Measure());
        while (_walk.State == WalkState.Measuring)
        {
            _world.Remove(Site.Tags[0]);
            if (place(_world.NowS - startS) is { } position)
            {
                _world.Place(Site.Tags[0], new SitePoint("", position), default);
            }

            Tick();
        }

        return _world.NowS - startS;
    }

    private void Tick()
    {
        foreach (var sent in _world.RunUntil(_world.NowS + 0.1))
        {
            _ingest.Accept(new BrokerMessage(sent.Topic, sent.Payload), sent.TimeS);
        }

        _walk.Advance(_world.NowS);
    }
}
