using System.Text.Json;
using System.Xml.Linq;
using Rtls.Rf.Networks;

namespace Rtls.Tests.Exports;

public sealed class ExportCommandTests : IDisposable
{
    private const string LastVia = """{"x": 5, "y": 1.5, "radius": 0.5}""";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("gerber")]
    [InlineData("kicad")]
    [InlineData("dxf")]
    [InlineData("svg")]
    public async Task Files_carry_the_copper_as_drawn_whatever_the_etching(string format)
    {
        async Task<string[]> Texts(string board) =>
            [.. (await Export(board, format)).Json.GetProperty("files").EnumerateArray()
                .Select(file => File.ReadAllText(file.GetString()))];

        string etched = SampleBoards.Awkward.Replace("\"vias\"", "\"etch\": 0.05, \"vias\"");

        Assert.Equal(await Texts(SampleBoards.Awkward), await Texts(etched));
    }

    [Fact]
    public async Task The_job_file_and_the_notes_give_the_stack_and_list_files_that_exist()
    {
        var run = await Export(SampleBoards.Awkward, "gerber", "--laminate", "FR-4\nTg 150");

        Assert.DoesNotContain("land", run.Error);
        var job = JsonElement.Parse(File.ReadAllText(_scratch.PathOf("out/board-job.gbrjob")));
        Assert.Equal(0.87, job.GetProperty("GeneralSpecs").GetProperty("BoardThickness").GetDouble());
        Assert.Equal(6, job.GetProperty("FilesAttributes").GetArrayLength());
        Assert.All(job.GetProperty("FilesAttributes").EnumerateArray(), file => Assert.Contains(
            $"TF.FileFunction,{file.GetProperty("FileFunction")}",
            File.ReadAllText(_scratch.PathOf($"out/{file.GetProperty("Path")}"))));
        string notes = File.ReadAllText(_scratch.PathOf("out/board-notes.txt"));
        Assert.All(new[] { "16 x 20 mm", "FR-4 Tg 150", "2 x 0.6 mm, 1 x 1 mm" }, fact => Assert.Contains(fact, notes));
    }

    [Fact]
    public async Task Svg_is_at_true_size_and_the_right_way_up()
    {
        await Export(SampleBoards.Awkward, "svg");

        var svg = XElement.Load(_scratch.PathOf("out/board-bottom.svg"));
        Assert.Equal(
            ["16mm", "20mm", "-8 -18 16 20"], new[] { "width", "height", "viewBox" }.Select(a => svg.Attribute(a).Value));
        Assert.Contains("-8,-5", svg.Elements().Single(e => e.Name.LocalName == "path").Attribute("d").Value);
    }

    [Theory]
    [InlineData("""{"x": -5, "y": 4, "radius": 0.35}""", "gerber", "lands add 0.78")] // A disc of 1 mm.
    [InlineData("""{"x": 2.8, "y": 0, "radius": 0.05}""", "gerber", "smallest hole is 0.1 mm")]
    [InlineData("""{"x": 1.9, "y": 0, "radius": 1.05}""", "gerber", "SHORTS")]
    [InlineData("""{"x": 0, "y": 3, "radius": 0.3}""", "kicad", "joins pad 2 to pad 1")]
    public async Task What_the_board_house_will_do_differently_is_a_warning(string via, string format, string expected)
    {
        var run = await Export(SampleBoards.Awkward.Replace(LastVia, via), format);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public async Task A_drill_file_left_from_another_board_is_a_warning()
    {
        await Export(SampleBoards.Awkward, "gerber");

        Assert.Contains("board-PTH.drl is left", (await Export(SampleBoards.Coplanar, "gerber")).Error);
    }

    [Fact]
    public async Task The_openEms_model_takes_its_band_from_the_goals_and_runs()
    {
        string design = SampleBoards.PathOf("spline-monopole", _scratch);
        await CliRun.Of("antenna", "export", design, "--format", "openems", "--to", "6GHz", "--out", _scratch.Folder);

        await Peers.Python(
            "openEMS", _scratch.PathOf("model.py"), "--cell", "1", "--points", "3", "--steps", "100", "--threads", "1");

        var network = TouchstoneReader.Read(_scratch.PathOf("openems.s1p")).Network;
        Assert.Equal([3.1e9, 4.55e9, 6e9], network.FrequenciesHz);
    }

    [Theory]
    [InlineData("board.json", "--format openems --from 6GHz --to 5GHz", "is not a band")]
    [InlineData("board.json", "--format dxf --from 6GHz", "Leave them out")]
    [InlineData("board.json", "--format dxf --laminate FR-4", "Leave it out")]
    [InlineData("board.json", "--format step", "gerber")]
    [InlineData("model.json", "--format openems", "overwrite this input")]
    public async Task Bad_input_gets_exit_2_and_nothing_is_written(string name, string arguments, string expected)
    {
        string path = _scratch.Write(name, SampleBoards.Awkward);

        var run = await CliRun.Of(["antenna", "export", path, "--out", _scratch.Folder, .. arguments.Split(' ')]);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(expected, run.Error);
        Assert.Equal(SampleBoards.Awkward, File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    private Task<CliRun> Export(string board, string format, params string[] more) => CliRun.Of(
    [
        "antenna", "export", _scratch.Write("board.json", board),
        "--format", format, "--out", _scratch.PathOf("out"), "--json", .. more,
    ]);
}
