using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Positioning;
using Rtls.Sites;

namespace Rtls.Tests.Sites;

public sealed class SiteFileTests
{
    private static readonly string SamplePath = Paths.InRepository("tests/Rtls.Tests/Samples/site-v1.toml");

    internal static Site Sample => SiteFile.Read(SamplePath);

    internal static Site PaperRoom => SiteFile.Read(Paths.InRepository("hardware/sites/paper-room.toml"));

    [Fact]
    public void Format_1_reads_as_written()
    {
        var site = Sample;

        Assert.Equal(("lab-2", 7987.2e6, new Vec3(6, 4, 3)), (site.Id, site.Channel.CentreHz, site.RoomM));
        Assert.Equal(
            new SiteAnchor("Küche <north>", 0xDECA_0000_0000_0001, new(0, 0, 2.5), new(45, 20, 180), false), site.Anchors[0]);
        Assert.Equal(new SiteAnchor("door", 0x0200_0000_0000_0A01, new(6, 0, 2.5), default, true), site.Anchors[1]);
        Assert.Equal([new SiteTag("cart", 0xDECA_0102_0304_0506)], site.Tags);
        Assert.Equal([new SitePoint("desk", new(2, 1.5, 1))], site.Points);
    }

    [Fact]
    public void The_paper_room_has_what_the_paper_states()
    {
        var site = PaperRoom;

        Assert.Equal((new Vec3(8.40, 4.50, 3.05), 2, 10), (site.RoomM, site.Tags.Count, site.Points.Count));
        Assert.Equal(Enumerable.Repeat(2.89, 5), site.Anchors.Select(anchor => anchor.Position.Z));
        Assert.All(
            site.Points, (point, n) => Assert.Equal(1.5, point.Position.DistanceTo(site.Points[(n + 1) % 10].Position), 9));
    }

    [Theory]
    [InlineData("format = 1", "format = 2", 1, "format 2")]
    [InlineData("lab-2", "lab/#", 2, "MQTT topic")]
    [InlineData("channel = 9", "channel = 6", 3, "1, 2, 3, 5, 9")]
    [InlineData("tag_height_m = 1", "tag_height_m = 120", 5, "out of range")]
    [InlineData("tilt_deg", "tilt", 12, "Did you mean 'tilt_deg'")]
    [InlineData("[6, 0, 2.5]", "[600, 0, 250]", 18, "outside the room")]
    [InlineData("[6, 0, 2.5]", "[6, 0, nan]", 18, "must be a number")]
    [InlineData("[3, 4, 2.5]", "[6, 0, 2.5]", 24, "'door' is at this position")]
    [InlineData("0A02", "0a01", 23, "used twice")]
    [InlineData("DECA010203040506", "0506", 28, "16 hexadecimal digits")]
    [InlineData("\"cart\"", "\"door \"", 27, "used twice")]
    [InlineData("\"cart\"", "\"a\\nb\"", 27, "on one line")]
    [InlineData("master = true", "", null, "No anchor sends syncs")]
    [InlineData("[[anchor]]\nname = \"window\"", "[[tag]]\nname = \"window\"", null, "needs 3 anchors")]
    public void A_mistake_is_named_with_its_line(string right, string wrong, int? line, string message)
    {
        string text = File.ReadAllText(SamplePath).Replace(right, wrong, StringComparison.Ordinal);

        var error = Assert.Throws<InputException>(() => SiteFile.Read(TomlFile.Parse(text, "site.toml")));

        Assert.Equal(("site.toml", line), (error.File, error.Line));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0, 0, 2, 3, 1)] // Upright, facing +x.
    [InlineData(90, 0, 0, -1, 3, 2)] // Facing +y.
    [InlineData(0, 90, 0, 2, 1, -3)] // Face down, its tip towards +x.
    [InlineData(0, 0, 90, 3, -2, 1)] // On its side, its tip towards -y.
    [InlineData(90, 90, 180, 1, -2, -3)] // Face down, its tip towards -y.
    public void An_orientation_turns_directions_into_the_boards_frame(
        double heading, double tilt, double roll, double x, double y, double z) =>
        Assert.Equal(0, new Orientation(heading, tilt, roll).ToBoard(new Vec3(1, 2, 3)).DistanceTo(new Vec3(x, y, z)), 12);
}
