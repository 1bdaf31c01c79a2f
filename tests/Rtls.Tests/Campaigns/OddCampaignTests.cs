using Rtls.Sites.Calibrations;

namespace Rtls.Tests.Campaigns;

/// <summary>Campaigns and calibrations that are poorer than the manual asks for.</summary>
public sealed class OddCampaignTests : IDisposable
{
    private const string SecondType = "[[antenna]]\nname = 'stock'\n[[antenna]]\nname = 'new'\nanchors = ['A2']";

    private readonly PlanFolder _folder = new();

    private string Results => _folder.Scratch.PathOf("feedback");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task One_path_determines_no_pattern()
    {
        await _folder.Simulate("a", PlanFolder.Plan.Replace(", \"t3\", \"t6\"", "") + SecondType);

        var run = await _folder.Campaign("feedback", "a", "--out", Results);

        Assert.Contains("'new' had only one path", run.Out);
        Assert.DoesNotContain(
            File.ReadLines(Path.Combine(Results, "delays.csv")), row => row.Split(',') is ["new", _, _, _, _, "determined", ..]);
    }

    [Fact]
    public async Task An_unheard_anchor_and_an_unheard_point_are_named_and_left_out()
    {
        _folder.EditSite(
            "site.toml", ("[8.40, 4.50,", "[900, 900,"), ("[8.20, 0.20,", "[900, 0.20,"), ("[4.95, 0.75]", "[0, 900]"));

        var run = await _folder.Simulate("a", PlanFolder.Plan + SecondType);
        var feedback = await _folder.Campaign("feedback", "a", "--out", Results, "--json");

        Assert.Contains("at t3: No anchor heard", run.Error);
        Assert.Equal(2, run.Json.GetProperty("metrics").GetProperty("points").GetArrayLength());
        Assert.Contains("Anchor 'A2' heard no tag", feedback.Error);
        var antenna = Assert.Single(feedback.Json.GetProperty("antennas").EnumerateArray());
        Assert.Equal("stock", antenna.GetProperty("antenna").GetString());
    }

    [Fact]
    public async Task A_calibration_of_another_site_draws_a_warning()
    {
        string other =
            _folder.Scratch.Write("other.toml", "format = 1\nsimulated = true\n[[anchor]]\nname = 'door'\ndelay_m = 1");

        var run = await _folder.Simulate("a", $"{PlanFolder.Plan}calibration = 'other.toml'");
        var solved = await _folder.Campaign("solve", "a", "--calibration", other, "--name", "b");

        Assert.All([run.Error, solved.Error], error => Assert.Matches("(?s)from simulated data.*no delay for 5 of the 5", error));
    }

    [Fact]
    public async Task What_is_made_from_exported_simulated_receptions_says_so()
    {
        string anchors = _folder.Scratch.PathOf("anchors.csv"), receptions = _folder.Scratch.PathOf("receptions.csv");
        string calibration = _folder.Scratch.PathOf("calibration.toml");
        await CliRun.Of(
            "replay", Paths.Sample("recording-v1.sqlite"), "--export-receptions", receptions, "--export-anchors", anchors);
        string[] inputs = ["--anchors", anchors, "--receptions", receptions];

        var located = await CliRun.Of(["locate", .. inputs, "--out", _folder.Scratch.PathOf("fixes.csv")]);
        string tags = _folder.Scratch.Write("tags.csv", "tag,x_m,y_m,z_m\na/+/# <script>,6,2,1");
        var calibrated = await CliRun.Of(["calibrate", .. inputs, "--tags", tags, "--out", calibration]);

        Assert.All([located.Error, calibrated.Error], error => Assert.Contains("receptions are simulated", error));
        Assert.True(CalibrationFile.Read(calibration).Simulated);
    }
}
