using Rtls.Antennas.Designs;
using Rtls.Files;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Designs;

public sealed class DesignTests
{
    private static readonly string Sample = File.ReadAllText(Paths.InRepository("tests/Rtls.Tests/Samples/design-format-1.toml"));

    [Fact]
    public void Format_1_builds_every_shape()
    {
        var design = Design.Parse(Sample, "d.toml");
        var board = design.Build(design.Start);

        Assert.Equal(
            [new("w", 20, 10, 30), new("k[1]", 1, 0.5, 5), new("k[2]", 2, 0.5, 5), new("k[3]", 4, 0.5, 6)], design.Parameters);
        Assert.Equal((600, new Substrate(4.5, 0.02, 0.8), Connector.Sma), (board.AreaMm2, board.Substrate, board.Connector));
        Assert.Equal(new Via(new PointMm(1, 15), 0.3), Assert.Single(board.Vias));
        Assert.Equal(2 * Math.PI, Polygon.SignedAreaMm2(Assert.Single(board.Top.Holes)), 0.01);
        Assert.Equal([new(5, 18), new(9, 15), new(5, 12), new(3, 15)], board.Top.Polygons[1].Where((_, i) => i % 8 == 0));
        Assert.Equal((new PointMm(12, 0), new PointMm(20, 30)), Polygon.Bounds(board.Bottom.Polygons[0]));
        Assert.Equal(("worst_s11_db", -10), (Assert.Single(design.Goals).Measure.Name, design.Goals[0].Limit));
        Assert.Equal([new(3.1e9, 4e9), new(7737.6e6, 8236.8e6)], design.Goals[0].Measure.Bands);

        // Simpson's rule is exact for the parabola through three knots.
        Assert.Equal(30 * (2 + (4 * 4) + 8) / 6.0, Math.Abs(Polygon.SignedAreaMm2(board.Bottom.Polygons[0])), 0.1);
    }

    [Theory]
    [InlineData("7 / 2", 3.5)]
    [InlineData("2000000000 * 4 / 1e9", 8)]
    [InlineData("1 + 2 * k[2]^3", 17)]
    [InlineData("-k[2]^2 + 10", 6)]
    [InlineData("-2^2 + 10", 6)]
    [InlineData("10 + 4 * -2^2 / 4 - 2^-1", 5.5)]
    [InlineData("Min(w, half, 16) + sqrt(k [3]) * cos(pi)", 13)]
    [InlineData("((((((((((((w))))))))))))", 20)]
    public void Expressions_follow_school_arithmetic(string expression, double value)
    {
        var design = Design.Parse(Sample.Replace("4 + 1 / 2", expression), "d.toml");

        Assert.Equal(value, design.Build(design.Start).Substrate.EpsR, 1e-12);
    }

    [Theory]
    [InlineData("w + 10", "2 * half", 10, "half -> length -> half")]
    [InlineData("length / 2", "lenght / 2", 10, "Did you mean 'length'?")]
    [InlineData("w + 10", "W + 10", 11, "Did you mean 'w'?")]
    [InlineData("w + 10", "w + 10 mm", 11, "cannot be read")]
    [InlineData("w + 10", "w > 10", 11, "not arithmetic")]
    [InlineData("w + 10", "sqr(w)", 11, "Did you mean 'sqrt'?")]
    [InlineData("w + 10", "sqrt(-w)", 11, "no finite value")]
    [InlineData("half =", "w =", 10, "already in use")]
    [InlineData("k[3]", "k[0]", 46, "Count from 1 to 3.")]
    [InlineData("k[3]", "k", 46, "one number belongs")]
    [InlineData("2 * k", "2 * w", 54, "must be a list")]
    [InlineData("start = 20.0", "start = 40", 6, "outside its bounds, 10 to 30")]
    [InlineData("max = 30", "max = 10", 6, "min below max")]
    [InlineData("[5, 5, 6]", "[5, 5]", 7, "list of 2 where 3")]
    [InlineData("FR-4", "FR4", 14, "Did you mean 'FR-4'?")]
    [InlineData("true\ncentre", "true\ncenter", 35, "Did you mean 'centre'?")]
    [InlineData("shape = \"polygon", "shap = \"polygon", 19, "Did you mean 'shape'?")]
    [InlineData("[[port]]", "[[ports]]", 22, "Did you mean 'port'?")]
    [InlineData("x = 5", "x = 9", 22, "not on the top copper")]
    [InlineData("[4.25, 5.75]", "[5, 5]", 38, "has no area")]
    [InlineData("[1, 2]", "[1, 0]", 32, "Top hole 1 has no area")]
    public void A_mistake_is_reported_at_its_line(string part, string replacement, int line, string words)
    {
        var error = Assert.Throws<InputException>(() => Design.Parse(Sample.Replace(part, replacement), "d.toml"));

        Assert.Contains(words, error.Message);
        Assert.Equal(("d.toml", line), (error.File, error.Line));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void New_start_values_change_nothing_else_in_the_file(string lineEnd)
    {
        using var scratch = new Scratch();
        string text = Sample.ReplaceLineEndings(lineEnd), path = scratch.Write("d.toml", text);
        Design.Load(path).Write(path, [20, 4.0 / 3, 2, 6.000001]);

        Assert.Equal(text.Replace("[1, 2, 4]", "[1.3333333333333333, 2, 6]"), File.ReadAllText(path));
        Assert.Equal([20, 4.0 / 3, 2, 6], Design.Load(path).Start);
    }

    [Theory]
    [InlineData("design-format-1.toml", 600, true)]
    [InlineData("board-format-1.json", 170, false)]
    public void An_antenna_file_is_known_by_its_content(string sample, double areaMm2, bool isDesign)
    {
        using var scratch = new Scratch();
        File.Copy(Paths.InRepository($"tests/Rtls.Tests/Samples/{sample}"), scratch.PathOf("antenna.txt"));
        var file = AntennaFile.Load(scratch.PathOf("antenna.txt"));

        Assert.Equal((areaMm2, isDesign), (file.Board.AreaMm2, file.Design is not null));
    }
}
