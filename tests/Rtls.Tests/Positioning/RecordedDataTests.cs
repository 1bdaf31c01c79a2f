using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Rtls.Files.Tables;
using Rtls.Positioning;

namespace Rtls.Tests.Positioning;

/// <summary><c>rtls locate</c> on real radios, against the baselines that come with the recordings.</summary>
public sealed class RecordedDataTests
{
    private static List<(double TimeS, Vec3 Position)> ReadPositions(string path)
    {
        using var table = TableReader.Open(path, "time_s", "x_m", "y_m", "z_m");
        Column time = table["time_s"], x = table["x_m"], y = table["y_m"], z = table["z_m"];
        List<(double, Vec3)> rows = [];
        while (table.Read())
        {
            rows.Add((table.Number(time), new Vec3(table.Length(x), table.Length(y), table.Length(z))));
        }

        return rows;
    }

    private static async Task<List<(double TimeS, Vec3 Position)>> Locate(string set, string kind, string file, string options)
    {
        using var scratch = new Scratch();
        string folder = Paths.InReferenceData($"tdoa/{set}"), fixes = scratch.PathOf("fixes.csv");
        var run = await CliRun.Of(["locate", "--anchors", $"{folder}/anchors.csv", kind, $"{folder}/{file}", "--out", fixes,
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.True(run.ExitCode == 0, run.Error);
        return ReadPositions(fixes);
    }

    private static void AssertBelow(string what, IEnumerable<double> errorsM, double medianCm, double percentile95Cm)
    {
        double[] cm = [.. errorsM.Select(m => 100 * m)];
        string figures = $"{what}: {cm.Median():F2} / {cm.Percentile(95):F1} cm over {cm.Length} fixes";
        TestContext.Current.TestOutputHelper.WriteLine(figures);
        Assert.True(cm.Median() < medianCm && cm.Percentile(95) < percentile95Cm, figures);
    }

    /// <summary>Single fixes already beat most baselines, so only this notices a tracker that does nothing.</summary>
    private static void AssertShrinks(
        string what, IEnumerable<double> singleM, IEnumerable<double> trackedM, double medianShare, double percentile95Share) =>
        AssertBelow($"{what}, single {100 * singleM.Median():F2} / {100 * singleM.Percentile(95):F1} cm, tracked",
            trackedM, medianShare * 100 * singleM.Median(), percentile95Share * 100 * singleM.Percentile(95));

    private static double Horizontal(Vec3 v) => double.Hypot(v.X, v.Y);

    private static async Task<(Vec3 Centre, List<double> ScatterM)> StillTag(string set, string options)
    {
        var fixes = (await Locate(set, "--receptions", "receptions.csv", options)).ConvertAll(fix => fix.Position);
        var centre = new Vec3(fixes.Select(p => p.X).Median(), fixes.Select(p => p.Y).Median(), fixes.Select(p => p.Z).Median());
        return (centre, fixes.ConvertAll(p => Horizontal(p - centre)));
    }

    private static async Task<List<Vec3>> DronesErrors(string set, string options)
    {
        var truth = ReadPositions(Paths.InReferenceData($"tdoa/{set}/truth.csv"));
        var axes = new Func<Vec3, double>[] { p => p.X, p => p.Y, p => p.Z }
            .Select(axis => Interpolate.Linear(truth.Select(t => t.TimeS), truth.Select(t => axis(t.Position)))).ToList();
        return
        [
            .. from fix in await Locate(set, "--differences", "tdoa.csv", options)
               let at = axes.ConvertAll(axis => axis.Interpolate(fix.TimeS))
               where at[2] > 0.5 && fix.TimeS <= truth[^1].TimeS
               select fix.Position - new Vec3(at[0], at[1], at[2]),
        ];
    }

    [Theory]
    [InlineData("cube-static", "--height 1.49 --no-tracking", 730, 0.544, 0.579, 2.2, 5.1)]
    [InlineData("cube-static", "--height 1.49", 730, 0.544, 0.579, 2.2, 5.1)]
    [InlineData("cube-static", "--no-tracking", 730, 0.544, 0.579, 2.7, 6.1)]
    [InlineData("cube-static", "", 730, 0.544, 0.579, 2.7, 6.1)]
    [InlineData("room-coplanar", "--height 1.09 --no-tracking", 1077, 2.204, 1.367, 4.0, 9.8)]
    [InlineData("room-coplanar", "--height 1.09", 1077, 2.204, 1.367, 4.0, 9.8)]
    [InlineData("room-coplanar", "", 1077, 2.204, 1.367, 4.0, 9.8)]
    public async Task A_still_tag_scatters_less_than_the_baseline(
        string set, string options, int atLeast, double x, double y, double medianCm, double percentile95Cm)
    {
        var (centre, scatterM) = await StillTag(set, options);

        AssertBelow($"{set} {options} about {centre}", scatterM, medianCm, percentile95Cm);
        Assert.InRange(scatterM.Count, atLeast, 1.05 * atLeast);
        Assert.InRange(Horizontal(centre - new Vec3(x, y, 0)), 0, 0.04);
    }

    [Theory]
    [InlineData("flight-clear", 13.2, 39.2, 22.5, 69.3)]
    [InlineData("flight-metal", 13.5, 43.4, 24.4, 51.7)]
    [InlineData("flight-obstacles", 10.7, 22.9, 21.0, 56.8)]
    public async Task A_drones_error_is_below_the_baseline(
        string set, double flat50, double flat95, double all50, double all95)
    {
        var errors = await DronesErrors(set, "");

        Assert.Multiple(
            () => AssertBelow($"{set} horizontal", errors.Select(Horizontal), flat50, flat95),
            () => AssertBelow($"{set} 3-D", errors.Select(error => error.Length), all50, all95));
    }

    [Theory]
    [InlineData("cube-static", "--height 1.49")]
    [InlineData("cube-static", "")]
    [InlineData("room-coplanar", "--height 1.09")]
    public async Task Tracking_takes_a_quarter_off_a_still_tags_scatter(string set, string options)
    {
        var (single, tracked) = (await StillTag(set, $"{options} --no-tracking"), await StillTag(set, options));

        AssertShrinks($"{set} {options}", single.ScatterM, tracked.ScatterM, 0.75, 0.75);
    }

    [Theory]
    [InlineData("flight-clear")]
    [InlineData("flight-metal")]
    [InlineData("flight-obstacles")]
    public async Task Tracking_shrinks_a_drones_error_and_most_of_all_its_worst(string set)
    {
        var (single, tracked) = (await DronesErrors(set, "--no-tracking"), await DronesErrors(set, ""));

        AssertShrinks(set, single.Select(error => error.Length), tracked.Select(error => error.Length), 0.97, 0.85);
    }
}
