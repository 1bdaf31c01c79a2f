using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Server;
using Rtls.Simulation;

namespace Rtls.Workflows;

/// <summary>A campaign, and what became of the frames and reports that made it.</summary>
internal sealed record SimulatedCampaign(Campaign Campaign, AirCounts Air, IngestCounts Ingest);

/// <summary>Walks a plan in the virtual site, for <c>rtls campaign run --simulate</c> and the demo alike.</summary>
internal sealed class VirtualCampaign(CampaignPlan plan, CampaignWalk walk, Narrator narrator)
{
    // Read at once, so that a faulty table is found before any antenna is solved.
    private readonly Echoes? _echoes = Echoes.Of(plan.Simulation);

    /// <summary>Measures the stands that are left.</summary>
    public void Run(Equipment equipment, CancellationToken cancellation) => Run(equipment, carry: null, cancellation);

    /// <summary>The same to the last digit, but each report also passes through TCP and an MQTT broker.</summary>
    /// <exception cref="InputException">No stand gave a fix.</exception>
    public async Task<SimulatedCampaign> RunOverMqttAsync(Equipment equipment, CancellationToken cancellation)
    {
        await using var relay = await LoopbackRelay.OpenAsync(plan.Site, cancellation);

        // The walk waits for each report, so it gets a thread of its own and leaves the pool to the sockets.
        var run = await Task.Factory.StartNew(
            () => Run(equipment, report => relay.CarryAsync(report, cancellation).GetAwaiter().GetResult(), cancellation),
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return run.Campaign.Samples.Count > 0 ? run : throw new InputException(
            $"The simulated campaign gave no fix: {run.Air.Lost} frames were lost and {run.Air.Received} heard.",
            "Use antennas with more gain on the site's channel, or move the anchors closer together.");
    }

    private SimulatedCampaign Run(Equipment equipment, Func<Publication, BrokerMessage>? carry, CancellationToken cancellation)
    {
        var walker = new VirtualOperator(plan, walk, equipment, _echoes, carry);
        while (walk.Current is { } stand)
        {
            cancellation.ThrowIfCancellationRequested();
            narrator.Status($"simulating stand {walk.Total - walk.Left + 1} of {walk.Total}");
            if (walker.MeasureNext() is { } concern)
            {
                narrator.Warn($"Simulated, at {stand.Point}: {concern.Message}");
            }
        }

        return new SimulatedCampaign(Campaign.Of(plan.Setup, walk.Takes.Values), walker.Air, walker.Ingest);
    }
}
