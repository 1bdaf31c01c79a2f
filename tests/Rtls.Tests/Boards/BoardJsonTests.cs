using Rtls.Files;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Boards;

public sealed class BoardJsonTests
{
    private const string Feed = "[[4.1, 0], [5.9, 0], [5.9, 12], [4.1, 12]]";
    private const string Port = """{"x": 5, "y": 0, "width": 1.8}""";
    private static readonly string Sample = File.ReadAllText(Paths.InRepository("tests/Rtls.Tests/Samples/board-format-1.json"));

    [Fact]
    public void Format_1_is_read_and_written_back_the_same()
    {
        using var scratch = new Scratch();
        var board = BoardJson.Read(scratch.Write("in.json", Sample));
        BoardJson.Write(scratch.PathOf("out.json"), board);

        Assert.Equal((170, new Substrate(3.55, 0.0027, 0.813), Connector.Sma), (board.AreaMm2, board.Substrate, board.Connector));
        Assert.Equal(new Via(new PointMm(1, 1), 0.3), Assert.Single(board.Vias));
        Assert.Equal(Sample, File.ReadAllText(scratch.PathOf("out.json")));
    }

    [Theory]
    [InlineData("liang-2005-disc", 42 * 50, 1)]
    [InlineData("sheen-1990-lowpass", 32.512 * 42.33, 2)]
    [InlineData("sheen-1990-patch", 23.34 * 40, 1)]
    [InlineData("spline-monopole", 11.3874 * 17.2006, 1)]
    public void Published_boards_load(string name, double areaMm2, int ports)
    {
        var board = BoardJson.Read(Paths.InReferenceData($"boards/{name}/board.json"));

        Assert.Equal(areaMm2, board.AreaMm2, 1e-9);
        Assert.Equal(ports, board.Ports.Count);
    }

    [Theory]
    [InlineData(Feed, "[[4.1, 0], [5.9, 0], [5.9, 12], [4.1, 12], [4.1, 0]]", 4)]
    [InlineData(Feed, "[[4.1, 12], [5.9, 12], [5.9, 0], [4.1, 0]]", 4)]
    [InlineData(Feed, "[[4.1, -2], [5.9, -2], [5.9, 22], [4.1, 22]]", 4)]
    [InlineData(Feed, "[[1, 0], [9, 0], [9, 9], [1, 9], [1, 0], [3, 3], [3, 6], [6, 6], [6, 3], [3, 3]]", 10)]
    [InlineData("\"y\": 0,", "\"y\": 0.5, /* inset */", 4)]
    [InlineData("\"format\": 1,", "", 4)]
    [InlineData("\"top_holes\": []", "\"top_holes\": null", 4)]
    public void Ordinary_ways_to_draw_are_accepted(string part, string replacement, int corners) =>
        Assert.Equal(corners, BoardJson.Parse(Sample.Replace(part, replacement), "b.json").Top.Polygons[0].Length);

    [Theory]
    [InlineData(Feed, "[[4.1, 0], [5.9, 0], [4.1, 12], [5.9, 12]]", 9, "Top polygon 1 crosses itself")]
    [InlineData(Feed, "[[4, 0], [6, 0], [5, 6], [4, 9], [6, 9], [5, 6]]", 9, "Top polygon 1 crosses itself")]
    [InlineData(Feed, "[[5, 0], [8, 9], [0, 3], [10, 3], [2, 9]]", 9, "Top polygon 1 crosses itself")]
    [InlineData("[8, 3]", "[9, 2]", 16, "Bottom hole 1 has no area")]
    [InlineData(", [8, 3]", "", 16, "Bottom hole 1 has 2 corners")]
    [InlineData("[8, 3]", "[8, 3, 0]", 16, "list of 3 where 2")]
    [InlineData("\"x\": 5", "\"x\": 2", 6, "Port 1 at (2, 0) is not on the top copper")]
    [InlineData("\"top_holes\": []", "\"top_holes\": [[[4, 0], [6, 0], [6, 1], [4, 1]]]", 6, "not on the top copper")]
    [InlineData("\"y\": 0,", "\"y\": 8,", 6, "5 mm from the board's edge")]
    [InlineData("\"y\": 0,", "\"y\": -1,", 6, "off the board")]
    [InlineData(Port, "", 5, "has 0 ports")]
    [InlineData(Port, $"{Port},{Port},{Port},{Port},{Port}", 5, "has 5 ports")]
    [InlineData("\"x\": 1,", "\"x\": 11,", 19, "Via 1 at (11, 1) is off the board")]
    [InlineData("3.55", "0.9", 3, "eps_r 0.9")]
    [InlineData("0.0027", "-0.1", 3, "tan_delta -0.1")]
    [InlineData("0.813", "0.000813", 3, "in millimetres")]
    [InlineData("0.813", "1e999", 3, "must be a number")]
    [InlineData("0.813", "0,813", 3, "not valid JSON")]
    [InlineData("\"vias\"", "\"via\"", 18, "Did you mean 'vias'?")]
    [InlineData("\"top_holes\"", "\"top\"", 11, "given twice")]
    [InlineData("\"format\": 1", "\"format\": 2", 2, "Update rtls")]
    public void A_fault_is_refused_by_name_and_line(string part, string replacement, int line, string words)
    {
        var error = Assert.Throws<InputException>(() => BoardJson.Parse(Sample.Replace(part, replacement), "b.json"));

        Assert.Contains(words, error.Message);
        Assert.Equal(("b.json", line), (error.File, error.Line));
    }

    [Fact]
    public void A_board_built_in_code_is_checked_too()
    {
        var board = BoardJson.Parse(Sample, "b.json") with { Ports = [new Port(new PointMm(double.NaN, 0), 1)] };

        Assert.StartsWith("Port 1", Assert.Throws<InputException>(() => BoardCheck.Validate(board)).Message);
    }
}
