using Microsoft.Data.Sqlite;
using Rtls.Antennas.Designs;
using Rtls.Campaigns;
using Rtls.Campaigns.Calibrating;
using Rtls.Campaigns.Plans;
using Rtls.Files;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Tests.CommandLine;

/// <summary>Slips that each reader must point out.</summary>
public sealed class SlipTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("campaign", "tag", "point,tag,error_m", "a,#,0.1")]
    [InlineData("campaign", "point", "point,tag,error_m", "#,1,0.1")]
    [InlineData("differences", "tag", "time_s,tag,anchor_a,anchor_b,range_diff_m", "0,#,a,b,1")]
    [InlineData("receptions", "source", "anchor,kind,source,seq,rx_ticks,tx_ticks", "a,blink,#,1,5,")]
    public void Names_that_differ_in_case_alone_draw_one_warning(string kind, string column, string header, string row)
    {
        string[] names = ["cart", "Cart", "cart", "Cart", "carts"];
        string table = string.Join('\n', names.Select(name => row.Replace("#", name)).Prepend(header));

        Assert.Contains(
            $"{kind}:3: 'Cart' in column {column} differs from 'cart' on line 2 only in letter case",
            Assert.Single(WarningsOf(kind, table)));
    }

    [Theory]
    [InlineData("anchors", "anchor,x_m,y_m,z_m\na,0,0,2\nb,8000,0,2\nc,0,6000,2", "anchors: The site is 8000 m wide.")]
    [InlineData("anchors", "anchor,x_mm,y_mm,z_mm\na,0,0,2\nb,8,0,2\nc,0,6,2", "anchors: The site is 0.008 m wide.")]
    [InlineData("campaign", "point,tag,true_x_m,true_y_m,x_m,y_m\na,1,0,0,3,4\nb,1,600,0,605,2", "The site is 600 m wide.")]
    [InlineData("tags", "tag,x_m,y_m,z_m\ncart,1,1,1\nCART,2,1,1", "only in letter case")]
    [InlineData("tags", "tag,x_m,y_m,z_m\ncart 1,1,1,1\ncart\u00A01,2,1,1", "only in a no-break space")]
    public void A_table_in_another_unit_or_case_draws_a_warning(string kind, string table, string warning) =>
        Assert.Contains(warning, Assert.Single(WarningsOf(kind, table)));

    [Fact]
    public void A_site_in_centimetres_draws_a_warning()
    {
        string anchors = string.Concat(new[] { "0, 0", "800, 0", "0, 600" }.Select((xy, n) =>
            $"[[anchor]]\nname = 'A{n}'\naddress = '0200000000000A0{n}'\nposition_m = [{xy}, 250]\nmaster = true\n"));
        string site = $"format = 1\nid = 'a'\nchannel = 5\nroom_m = [800, 600, 300]\ntag_height_m = 100\n{anchors}";

        Assert.Contains("site:4: The site is 800 m wide.", Assert.Single(WarningsOf("site", site)));
    }

    [Fact]
    public void An_accent_typed_apart_gives_the_same_name_in_a_site_and_its_plan()
    {
        string site = File.ReadAllText(Paths.InRepository("hardware/sites/paper-room.toml"));
        _scratch.Write("site.toml", site.Replace("\"t1\"", "\"Ku\u0308che\""));
        var plan = PlanFile.Read(
            _scratch.Write("plan.toml", "format = 1\nname = 'Su\u0308d'\nsite = 'site.toml'\npoints = ['Küche']"));

        Assert.Equal(("Süd", "Küche"), (plan.Name, Assert.Single(plan.Setup.Points).Name));
    }

    [Fact]
    public void A_design_in_centimetres_draws_a_warning()
    {
        const string Rectangle = "shape = 'rectangle'\nx = [0, 1.7]\ny = [0, 1.2]\n";
        const string Board = $"format = 1\n[outline]\n{Rectangle}[substrate]\neps_r = 4\ntan_delta = 0\nthickness = 0.08\n"
            + $"[[top]]\n{Rectangle}[[bottom]]\n{Rectangle}[[port]]\nx = 0.8\ny = 0\nwidth = 0.2\n";

        Assert.Contains("design:2: The board is 1.7 mm across.", Assert.Single(WarningsOf("design", Board)));
    }

    [Fact]
    public void Two_operators_in_a_row_are_refused_at_their_line()
    {
        var error = Assert.Throws<InputException>(() => Design.Parse("format = 1\n[derived]\na = '2 +* 3'", "a.toml"));

        Assert.StartsWith("a.toml:3: The expression \"2 +* 3\" cannot be read.", error.Message);
    }

    [Fact]
    public async Task A_circuit_takes_no_added_goals()
    {
        var run = await CliRun.Of(
            "antenna", "optimize", Paths.Sample("circuit-format-1.toml"), "--goals", Paths.Sample("goals-v1.toml"),
            "--out", _scratch.PathOf("out"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--goals adds goals to an antenna", run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Theory]
    [InlineData("recording-v1.sqlite", "UPDATE anchors SET x_m = 1e999", "replay")]
    [InlineData("recording-v1.sqlite", "UPDATE setup SET height_m = 1e999", "replay")]
    [InlineData("campaign-v1.campaign", "UPDATE fix SET x_m = 1e308", "campaign show")]
    [InlineData("campaign-v1.campaign", "UPDATE take SET point = 'nowhere'", "campaign show")]
    [InlineData("campaign-v1.campaign", "ALTER TABLE setup DROP COLUMN calibration", "campaign show")]
    public async Task A_database_that_an_edit_has_spoilt_is_refused_by_name(string sample, string edit, string command)
    {
        string path = _scratch.PathOf(sample);
        File.Copy(Paths.Sample(sample), path);
        using (var database = Sqlite.Connection(path, SqliteOpenMode.ReadWrite))
        {
            database.Open();
            database.Execute(edit);
        }

        var run = await CliRun.Of([.. command.Split(' '), path]);

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"error: {path}: ", run.Error);
    }

    private List<string> WarningsOf(string kind, string text)
    {
        string path = _scratch.Write(kind, text);
        return Warnings.Of(() => _ = kind switch
        {
            "anchors" => RecordingCsv.ReadAnchors(path),
            "differences" => RecordingCsv.ReadDifferences(path).ToList(),
            "receptions" => RecordingCsv.ReadReceptions(path).ToList(),
            "tags" => KnownTags.ReadStays(path),
            "site" => SiteFile.Read(path),
            "design" => Design.Load(path),
            _ => (object)CampaignCsv.Read(path),
        });
    }
}
