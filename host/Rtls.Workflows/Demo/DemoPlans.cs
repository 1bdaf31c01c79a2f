using Rtls.Antennas.Tuning;
using Rtls.Campaigns.Plans;
using Rtls.Files;

namespace Rtls.Workflows.Demo;

/// <summary>The plans of <c>examples/campaign</c>, copied beside the demo's results so that a user can run them again.</summary>
internal static class DemoPlans
{
    public const string PrototypeFolder = "prototype";

    private const string Folder = "plans";
    private const string ShippedPrototype = $"hardware/antennas/spline-monopole/{TuningFiles.BoardName}";

    private static readonly string[] Inputs = ["hardware/sites/paper-room.toml", "hardware/antennas/disc-monopole.toml"];

    /// <summary>The prototype's plan names the board that the demo has just designed, in place of the shipped one.</summary>
    public static (CampaignPlan Stock, CampaignPlan Prototype) Write(string results)
    {
        string PlaceOf(string shipped) => Path.Combine(results, Folder, Path.GetFileName(shipped));
        CampaignPlan Plan(string shipped)
        {
            string text = StarterFiles.Text(shipped)
                .Replace($"../../{ShippedPrototype}", $"../{PrototypeFolder}/{TuningFiles.BoardName}");
            text = Inputs.Aggregate(text, (plan, input) => plan.Replace($"../../{input}", Path.GetFileName(input)));
            AtomicFile.Write(PlaceOf(shipped), text);
            return PlanFile.Read(PlaceOf(shipped));
        }

        Array.ForEach(Inputs, input => StarterFiles.Copy(input, PlaceOf(input)));
        return (Plan("examples/campaign/stock.toml"), Plan("examples/campaign/prototype.toml"));
    }
}
