using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>Walks a campaign in the virtual site, as fast as it can be computed.</summary>
internal sealed class VirtualOperator
{
    private const double WarmUpS = 2;
    private const double CarryS = 0.3;
    private const double TickS = 0.1;

    private readonly CampaignWalk _walk;
    private readonly Site _site;
    private readonly Random _random;
    private readonly VirtualSite _world;
    private readonly Ingest _ingest;
    private readonly Func<Publication, BrokerMessage> _carry;

    /// <param name="carry">Takes each report from its anchor to the host. By default it is simply handed over.</param>
    public VirtualOperator(
        CampaignPlan plan, CampaignWalk walk, Equipment equipment, Echoes? echoes, Func<Publication, BrokerMessage>? carry = null)
    {
        _carry = carry ?? (report => new BrokerMessage(report.Topic, report.Payload));

        // A resumed campaign must not meet the same noise again.
        _random = new Random(unchecked(plan.Simulation.Seed + (1_000_003 * walk.Takes.Count)));
        (_walk, _site) = (walk, plan.Site with { Tags = [.. plan.Site.Tags.Where(tag => plan.Setup.Tags.Contains(tag.Name))] });
        _world = new VirtualSite(_site, equipment, echoes, _random.Fork());
        _ingest = new Ingest(_site, reception => walk.Hear([reception], simulated: true));
        Wait(WarmUpS);
    }

    public AirCounts Air => _world.Counts;

    public IngestCounts Ingest => _ingest.Counts;

    /// <summary>Puts the tag down upright at any heading, and measures. It keeps whatever gave fixes, however poor.</summary>
    /// <returns>What the walk had to ask, if anything.</returns>
    public Concern? MeasureNext()
    {
        var stand = _walk.Current!.Value;
        var tag = _site.Tags.First(tag => tag.Name == stand.Tag);
        _world.Place(tag, _site.Points.First(point => point.Name == stand.Point), new Orientation(_random.Between(0, 360)));
        Wait(CarryS);
        _walk.Measure();
        while (_walk.State == WalkState.Measuring)
        {
            Wait(TickS);
        }

        _world.Remove(tag);
        var concern = _walk.Concern;
        if (concern is not null && !_walk.Keep())
        {
            _walk.Skip();
        }

        return concern;
    }

    private void Wait(double durationS)
    {
        foreach (var publication in _world.ReportsUntil(_world.NowS + durationS))
        {
            _ingest.Accept(_carry(publication), publication.TimeS);
        }

        _walk.Advance(_world.NowS);
    }
}
