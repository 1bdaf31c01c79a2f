using MathNet.Numerics.Statistics;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Campaigns;
using Rtls.Campaigns.Storing;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites.Calibrations;

namespace Rtls.Tests.Campaigns;

public sealed class FeedbackTests : IDisposable
{
    private static readonly DirectionTable Planted = VirtualRoom.Planted;

    private readonly PlanFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private string Store(string name, int points, int seed)
    {
        var plan = VirtualRoom.Plan(3, seed, VirtualRoom.Scattered(points, new Random(seed)));
        string path = Path.Combine(_folder.Store, $"{name}.campaign");
        using var store = CampaignStore.OpenFor(path, plan.Setup);
        VirtualRoom.Run(plan, Planted, new GaussianEchoes(0.04, 1, seed), store.Save);
        return path;
    }

    [Fact]
    public async Task A_planted_pattern_is_recovered_and_its_calibration_helps_at_other_points()
    {
        string fitted = Store("fitted", 30, seed: 1), results = _folder.Scratch.PathOf("feedback");
        Store("fresh", 20, seed: 2);

        var json = (await _folder.Campaign("feedback", "fitted", "--out", results, "--json")).Json;
        await _folder.Campaign("solve", "fresh", "--calibration", $"{json.GetProperty("calibration")}", "--name", "calibrated");
        var comparison = (await _folder.Campaign("compare", "fresh", "calibrated", "--json")).Json;

        // The table gives delays against their mean along the campaign's paths.
        using var store = CampaignStore.Open(fitted);
        var setup = store.Setup;
        double meanPs = (from anchor in setup.Anchors
                         from point in setup.Points
                         let ray = anchor.Orientation.ToBoard(point.Position - anchor.Position)
                         select Planted.Towards(ray.X, ray.Y, ray.Z).DelayPs).Average();
        var rows = File.ReadLines(Path.Combine(results, "delays.csv")).Skip(1).Select(line => line.Split(','))
            .ToLookup(row => row[5]);
        var found = rows["determined"].Concat(rows["uncertain"]).Select(row => Array.ConvertAll(row[1..5], double.Parse))
            .Select(r => (ErrorPs: r[2] - (Planted.At(r[0] * Math.PI / 180, r[1] * Math.PI / 180).DelayPs - meanPs),
                DeviationPs: r[3])).ToList();
        double held = found.Average(f => Math.Abs(f.ErrorPs) < 2 * f.DeviationPs ? 1 : 0);
        double Accuracy(string side) => comparison.GetProperty(side).GetProperty("accuracy_m").GetDouble();
        TestContext.Current.TestOutputHelper.WriteLine(
            $"simulated: {held:P0} of {found.Count} directions within two deviations; error "
                + $"{found.Select(f => f.ErrorPs).RootMeanSquare():F0} ps, "
            + $"stated {found.Select(f => f.DeviationPs).RootMeanSquare():F0} ps; accuracy {Accuracy("a"):F4} to "
            + $"{Accuracy("b"):F4} m");
        Assert.InRange(held, 0.9, 1);
        Assert.InRange(rows["determined"].Count(), 15, 60);
        Assert.All(rows["determined"], row => Assert.InRange(int.Parse(row[1], null), 90, 165));
        Assert.Contains(rows["unseen"], row => row is [_, "45", "0", "", "", ..]);
        Assert.Equal("better", comparison.GetProperty("verdict").GetString());
        Assert.InRange(Accuracy("b") / Accuracy("a"), 0, 0.7);
    }

    [Fact]
    public async Task The_goals_join_a_design_and_weight_the_directions_in_use()
    {
        Store("a", 8, seed: 1);
        string results = _folder.Scratch.PathOf("feedback"), goals = Path.Combine(results, "goals.toml");
        await _folder.Campaign("feedback", "a", "--out", results);

        var design = AddedGoals.Apply(Paths.InRepository("hardware/antennas/disc-monopole.toml"), goals);
        design.Write(_folder.Scratch.PathOf("next.toml"), design.Start);
        var again =
            AddedGoals.Apply(_folder.Scratch.PathOf("next.toml"), Paths.InRepository("tests/Rtls.Tests/Samples/goals-v1.toml"));

        // The anchors stand upright under the ceiling, facing the room: nothing lies above or behind them.
        var delay = Assert.Single(design.Goals.Select(goal => goal.Measure).OfType<DelayRms>());
        Assert.Equal((5, 1), (delay.Channels.Single().Number, Math.Round(delay.Weights.Sum(), 2)));
        Assert.All(delay.Bearings, bearing => Assert.True(bearing is { PolarDeg: >= 90, AzimuthDeg: >= -105 and <= 105 }));
        Assert.Equal(["worst_s11_db", "delay_rms_ps", "worst_s11_db"], again.Goals.Select(goal => goal.Measure.Name));
        Assert.Equal([0.75, 0.25], ((DelayRms)again.Goals[1].Measure).Weights);
    }

    [Fact]
    public async Task Swapped_boards_are_pointed_out_and_a_corrected_site_saves_the_campaign()
    {
        // The boards were hung where the other belongs, so a campaign under the true site is solved under the mistaken one.
        string mistaken = _folder.EditSite("mistaken.toml", ("0A01", "XXXX"), ("0A03", "0A01"), ("XXXX", "0A03"));
        var truth = await _folder.Simulate("true", PlanFolder.Plan.Replace("\"t6\"", "\"t6\", \"t8\", \"t10\""));
        await _folder.Campaign("solve", "true", "--site", mistaken, "--name", "swapped");

        var feedback = await _folder.Campaign("feedback", "swapped", "--out", _folder.Scratch.PathOf("feedback"));
        var saved = await _folder.Campaign(
            "solve", "swapped", "--site", _folder.Scratch.PathOf("site.toml"), "--name", "saved", "--json");

        Assert.Equal(2, feedback.ExitCode);
        Assert.Contains("'A1' fits the place of 'A3'", feedback.Error);
        Assert.Equal(truth.Json.GetProperty("metrics").GetRawText(), saved.Json.GetProperty("metrics").GetRawText());
    }

    [Fact]
    public void The_sample_calibration_opens_and_is_written_as_it_is_read()
    {
        string copy = _folder.Scratch.PathOf("copy.toml");
        CalibrationFile.Write(copy, CalibrationFile.Read(Paths.InRepository("tests/Rtls.Tests/Samples/calibration-v1.toml")));

        var calibration = CalibrationFile.Read(copy).ForEngine();

        // A1 faces +y, so a tag ahead of it and 45 degrees down is at polar 135 and azimuth 0, between 130 and 140 ps.
        Assert.Equal(135 * 0.2997e-3, calibration.Anchors["A1"].TowardsM(new Vec3(0, 2, -2)), 1e-5);
        Assert.Equal(new AnchorDelay(-0.021), calibration.Anchors["A2"]);
        Assert.Equal([-0.1, -0.04, 0], new[] { -120.0, -90, -70 }.Select(dbm => Math.Round(calibration.PowerBiasM(dbm), 9)));
    }

    [Fact]
    public async Task A_recording_is_calibrated_so_that_its_tag_lands_on_the_known_point()
    {
        string anchors = Paths.InReferenceData("tdoa/cube-static/anchors.csv");
        string receptions = Paths.InReferenceData("tdoa/cube-static/receptions.csv");
        string calibration = _folder.Scratch.PathOf("calibration.toml"), fixes = _folder.Scratch.PathOf("fixes.csv");
        string tag = Rtls.Sites.Recordings.RecordingCsv.ReadReceptions(receptions)
            .First(r => r.Kind == ReceptionKind.Blink).Source;

        // Nobody surveyed this tag. The place given here is 15 cm from where the fixes lie without a calibration.
        var run = await CliRun.Of("calibrate", "--anchors", anchors, "--receptions", receptions, "--out", calibration,
            "--tags", _folder.Scratch.Write("tags.csv", $"tag,x_cm,y_cm,z_cm\n{tag},65,47,149"));
        await CliRun.Of("locate", "--anchors", anchors, "--receptions", receptions, "--height", "1.49", "--calibration",
            calibration, "--out", fixes);

        var median = FloorPoint.Median([.. File.ReadLines(fixes).Skip(1).Select(line => line.Split(','))
            .Select(row => new FloorPoint(double.Parse(row[2], null), double.Parse(row[3], null)))]);
        Assert.Contains("fewer than 6 points", run.Error);
        Assert.InRange(median.DistanceTo(new FloorPoint(0.65, 0.47)), 0, 0.04);
    }
}
