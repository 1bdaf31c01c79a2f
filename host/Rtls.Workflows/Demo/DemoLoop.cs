using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Campaigns;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Walking;
using Rtls.Fdtd;
using Rtls.Reports;
using Rtls.Simulation;

namespace Rtls.Workflows.Demo;

/// <summary>An antenna, and the campaign that was simulated with it on the anchors.</summary>
internal sealed record Contender(CampaignPlan Plan, SolvedAntenna Antenna, SimulatedCampaign Run, Prediction Prediction);

/// <param name="Comparison">The prototype against the stock antenna.</param>
internal sealed record DemoResult(TuningResult Tuning, Contender Stock, Contender Prototype, Comparison Comparison);

/// <summary>The whole loop on the shipped files: design an antenna, try it against the stock one, and report.</summary>
internal sealed class DemoLoop(string folder, Narrator narrator)
{
    private const string Monopole = "hardware/antennas/spline-monopole.toml";

    public async Task<DemoResult> RunAsync(TuningOptions options, CancellationToken cancellation)
    {
        narrator.Stage("1/3  Optimizing the spline monopole");
        narrator.Status("simulating the start");
        var design = Design.Parse(StarterFiles.Text(Monopole), Path.GetFileName(Monopole));
        var tuning = AntennaOptimizer.Optimize(design, options, cancellation);
        TuningFiles.Write(Path.Combine(folder, DemoPlans.PrototypeFolder), tuning);
        cancellation.ThrowIfCancellationRequested();

        var plans = DemoPlans.Write(folder);
        narrator.Stage("2/3  Simulating a campaign with stock antennas on the anchors");
        var stock = await TryAsync(plans.Stock, cancellation);
        narrator.Stage("3/3  Simulating one with the prototype");
        var prototype = await TryAsync(plans.Prototype, cancellation);

        var result = new DemoResult(tuning, stock, prototype, Comparison.Of(Tabulate(stock), Tabulate(prototype)));
        LoopPage.Of(result).Write(Report.PathIn(folder));
        return result;
    }

    private async Task<Contender> TryAsync(CampaignPlan plan, CancellationToken cancellation)
    {
        var antennas = new SolvedAntennas(plan, Fidelity.Fine, narrator, cancellation);
        var campaign = new VirtualCampaign(plan, new CampaignWalk(plan, [], save: (_, _) => { }), narrator);
        var equipment = antennas.Equip();
        var run = await campaign.RunOverMqttAsync(equipment, cancellation);
        var prediction = new Prediction(plan, equipment, plan.Simulation.LastingErrorM);
        return new Contender(plan, antennas.Solve(plan.Designs.Values.Single()), run, prediction);
    }

    /// <summary>Writes one sample for each stand, as the paper's table has.</summary>
    private Campaign Tabulate(Contender contender)
    {
        var table = contender.Run.Campaign.PerStand();
        CampaignCsv.Write(Path.Combine(folder, $"{contender.Plan.Name}.csv"), table);
        return table;
    }
}
