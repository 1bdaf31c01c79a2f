using System.Xml.Linq;

namespace Rtls.Tests.Exports;

public sealed class NewAndShowTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_shipped_design_is_a_template()
    {
        string[] names = [.. (await CliRun.Of("antenna", "new", "--json")).Json.GetProperty("templates").EnumerateArray()
            .Select(template => template.GetProperty("name").GetString())];

        var shipped = Directory.GetFiles(Paths.InRepository("hardware/antennas"), "*.toml");
        Assert.Equal(shipped.Select(Path.GetFileNameWithoutExtension).Order(), names.Order());
        foreach (string name in names)
        {
            string copy = _scratch.PathOf($"new/{name}.toml");
            await CliRun.Of("antenna", "new", copy, "--template", name);
            Assert.Equal(File.ReadAllText(SampleBoards.PathOf(name, _scratch)), File.ReadAllText(copy));
        }
    }

    [Theory]
    [InlineData("mine.toml", "disc-monopole", "exists already")]
    [InlineData("other.toml", "disk-monopole", "Did you mean 'disc-monopole'?")]
    [InlineData("other", "disc-monopole", "End its name in .toml")]
    public async Task New_refuses_without_touching_anything(string name, string template, string expected)
    {
        _scratch.Write("mine.toml", "precious");

        var run = await CliRun.Of("antenna", "new", _scratch.PathOf(name), "--template", template);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
        Assert.Equal("precious", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    [Fact]
    public async Task Show_measures_the_board()
    {
        string board = SampleBoards.PathOf("coplanar", _scratch), drawing = _scratch.PathOf("a.svg");

        var facts = (await CliRun.Of("antenna", "show", board, "--out", drawing, "--json")).Json;

        Assert.Equal((240, 0.2), (facts.GetProperty("area_mm2").GetDouble(), facts.GetProperty("least_gap_mm").GetDouble()));
        Assert.All(
            new[] { "20 mm", "12 mm", "143.2 mm^2 in 3 pieces on top, none below" },
            text => Assert.Contains(text, XElement.Load(drawing).Value));
    }

    [Fact]
    public async Task Show_keeps_a_name_as_text()
    {
        string design = File.ReadAllText(SampleBoards.PathOf("disc-monopole", _scratch))
            .Replace("\"Disc monopole\"", "\"<script>&\\u001b'\"");

        var run = await CliRun.Of("antenna", "show", _scratch.Write("a.toml", design), "--out", _scratch.PathOf("a.svg"));

        Assert.StartsWith("<script>& '", run.Out);
        Assert.Equal("<script>& '", XElement.Load(_scratch.PathOf("a.svg")).Elements().First().Value);
    }
}
