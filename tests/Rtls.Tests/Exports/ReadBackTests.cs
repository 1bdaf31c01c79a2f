using System.Text.Json;
using Rtls.Antennas.Designs;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Exports;

/// <summary>Other people's programs read each export, and must find copper exactly where the board has it.</summary>
public sealed class ReadBackTests : IDisposable
{
    // Two of gerbv's pixels, and half the profile's pen.
    private const double BlurMm = 0.07;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("awkward")]
    [InlineData("coplanar")]
    [InlineData("spline-monopole")]
    public async Task Gerbv_renders_the_copper_outline_drills_and_masks(string name)
    {
        Peers.Find("gerbv");
        AssertMasksOpen(await ReadBack(SampleBoards.PathOf(name, _scratch), "gerber", "PIL"));
    }

    [Theory]
    [InlineData("awkward", "-F 1F 2B 2F 2FB 2FB 2FB")]
    [InlineData("coplanar", "1F 2F 2F")]
    public async Task KiCad_loads_the_copper_as_pads_numbered_by_what_they_join(string name, string pads)
    {
        var found = await ReadBack(SampleBoards.PathOf(name, _scratch), "kicad", "pcbnew");

        Assert.Equal(pads, found.GetProperty("pads").GetString());
        AssertMasksOpen(found);
    }

    [Fact]
    public async Task KiCad_takes_a_name_as_text()
    {
        const string Name = """a") (pad "9" \ é""";
        string design = File.ReadAllText(SampleBoards.PathOf("spline-monopole", _scratch))
            .Replace("name = \"Spline monopole\"", $"name = '{Name}'");

        var found = await ReadBack(_scratch.Write("named.toml", design), "kicad", "pcbnew");

        Assert.Equal((Name, "1F 2B"), (found.GetProperty("title").GetString(), found.GetProperty("pads").GetString()));
    }

    [Fact]
    public async Task Ezdxf_reads_closed_loops_in_millimetres() =>
        await ReadBack(SampleBoards.PathOf("awkward", _scratch), "dxf", "ezdxf");

    private static void AssertMasksOpen(JsonElement found) => Assert.All(
        found.GetProperty("masks").EnumerateArray(),
        mask => Assert.Equal(found.GetProperty("outline").GetString(), mask.GetString()));

    private static PointMm[] Probes(Board board)
    {
        var (low, high) = Polygon.Bounds(board.Outline);
        PointMm[][] edges =
            [board.Outline, .. board.Top.Polygons, .. board.Top.Holes, .. board.Bottom.Polygons, .. board.Bottom.Holes];
        var random = new Random(1);
        double Between(double a, double b) => double.Lerp(a - 1, b + 1, random.NextDouble());
        return
        [
            .. Enumerable.Range(0, 8000).Select(_ => new PointMm(Between(low.X, high.X), Between(low.Y, high.Y)))
                .Concat(board.Vias.Select(via => via.At))
                .Where(p => edges.All(edge => Polygon.DistanceToEdgeMm(edge, p) > BlurMm))
                .Where(p => board.Vias.All(via => Math.Abs(Segment.LengthMm(via.At, p) - via.RadiusMm) > BlurMm)),
        ];
    }

    private async Task<JsonElement> ReadBack(string path, string format, string module)
    {
        var board = AntennaFile.Load(path).Board;
        var probes = Probes(board);
        string folder = _scratch.PathOf("out.pretty");
        var run = await CliRun.Of("antenna", "export", path, "--format", format, "--out", folder);
        Assert.Equal(0, run.ExitCode);

        var found = JsonElement.Parse(await Peers.Python(
            module, Paths.InRepository("tests/Rtls.Tests/Exports/read_back.py"), format, folder,
            Path.GetFileNameWithoutExtension(path),
            _scratch.Write("points", JsonSerializer.Serialize(probes.Select(p => new[] { p.X, p.Y })))));

        void Check(string layer, Func<PointMm, bool> expected) =>
            Assert.Equal(string.Concat(probes.Select(p => expected(p) ? '1' : '0')), found.GetProperty(layer).GetString());
        Check("top", p => board.HasCopper(board.Top, p));
        Check("bottom", p => board.HasCopper(board.Bottom, p));
        Check("outline", p => Polygon.Contains(board.Outline, p));
        Check("drills", p => board.Vias.Any(via => Segment.LengthMm(via.At, p) < via.RadiusMm));
        return found;
    }
}
