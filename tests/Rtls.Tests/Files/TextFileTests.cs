using System.Text;
using Rtls.Files;

namespace Rtls.Tests.Files;

public sealed class TextFileTests
{
    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(28591, false)]
    public void Text_reads_the_same_in_every_encoding(int codePage, bool withMark)
    {
        const string Text = "anchor,Küche 35 µm\n";
        using var scratch = new Scratch();
        var encoding = Encoding.GetEncoding(codePage);
        File.WriteAllBytes(scratch.PathOf("a"), [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);

        Assert.Equal(Text, TextFile.ReadAll(scratch.PathOf("a")));
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_no_litter()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("result.csv", "earlier");

        Assert.Throws<TimeoutException>(() => AtomicFile.Write(path, writer =>
        {
            writer.Write("half");
            throw new TimeoutException();
        }));

        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Single(Directory.GetFiles(scratch.Folder));
    }
}
