using System.Text;
using CsCheck;
using Rtls.Files;
using Rtls.Files.Tables;

namespace Rtls.Tests.Tables;

public sealed class TableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static List<(string, double)> Read(string path)
    {
        using var table = TableReader.Open(path, "name", "x_m");
        List<(string, double)> rows = [];
        while (table.Read())
        {
            rows.Add((table.Text(table["name"]), table.Length(table["x_m"])));
        }

        return rows;
    }

    [Theory]
    [InlineData("name,x_m\nKüche,1.25\n#2,-0.5\n")]
    [InlineData("name,x_m\r\nKüche,1.25\r\n#2,-0.5")]
    [InlineData("name,x_m\rKüche,1.25\r#2,-0.5\r")]
    [InlineData("sep=;\nname;x_m\nKüche;1,25\n#2;-0,5\n")]
    [InlineData("name;x_m\nKüche;1.250\n#2;-0.500\n")]
    [InlineData("name\tx_m\nKüche\t1,25\n#2\t\u22120,5\n")]
    [InlineData("Survey, by \"name\n\n,,\nname,x_m,,\n\nKüche,1.25,,\n,,,\n# moved\n#2,-5e-1\n\n")]
    [InlineData("Note, X (mm) , NAME\n5\" shelf, 1250, Küche \n\"two\nlines\",-500,#2\n")]
    [InlineData("\"name\", \"x_cm\"\n\"Küche\", \"125,0\"\n\ufeffname,x_cm\n\"#2\",\"-50\"\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal([("Küche", 1.25), ("#2", -0.5)], Read(_scratch.Write("t.csv", text)));

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(28591)]
    public void Encodings_and_byte_order_marks_make_no_difference(int codePage)
    {
        File.WriteAllText(_scratch.PathOf("t.csv"), "name,x_m\nKüche,1\n", Encoding.GetEncoding(codePage));
        Assert.Equal([("Küche", 1.0)], Read(_scratch.PathOf("t.csv")));
    }

    [Theory]
    [InlineData("", null, "No header")]
    [InlineData("a,1\nb,2\n", null, "No header")]
    [InlineData("PK\u0003\u0004abc", null, "workbook")]
    [InlineData("name,x_m\n\n", null, "no rows")]
    [InlineData("Title\nname,x\na,1\n", 2, "lacks x_m")]
    [InlineData("name,x_m,x_cm\na,1,100\n", 1, "same thing")]
    [InlineData("Title\nname,x_m\n\n\"a\nb\",1\nc,one\n", 6, "'one' in column x_m is not a number")]
    [InlineData("name,x_m\r\n\r\na,NaN\r\n", 3, "not a number")]
    [InlineData("name,x_m\na,1e300\n", 2, "larger")]
    [InlineData("name,x_m\na\n", 2, "x_m is empty")]
    [InlineData("name,x_m\na,1,25\n", 2, "3 cells")]
    [InlineData("name,x_m\na,1\n\"b,2\nc,3\n", 3, "quote")]
    [InlineData("name;x_mm\na;800\nb;1.250\n", 3, "may mean 1.250 or 1250")]
    [InlineData("name\tx_mm\na\t1,250\n", 2, "may mean 1.250 or 1250")]
    [InlineData("name;x_mm\na;2,5\nb;1.250\n", 3, "one decimal mark")]
    public void What_is_wrong_or_ambiguous_is_named_with_its_line(string text, int? line, string message)
    {
        string path = _scratch.Write("t.csv", text);
        var error = Assert.Throws<InputException>(() => Read(path));

        Assert.Equal((path, line), (error.File, error.Line));
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Written_text_is_never_a_formula_and_reads_back_as_itself() =>
        Gen.String[Gen.Char["=+-@'\",;# \t\r\na1"], 1, 6].Array[1, 20].Sample(
            names =>
            {
                string path = _scratch.PathOf("t.csv");
                TableWriter.Write(path, ["name", "x_m"], t => Array.ForEach(names, n => t.Text(n).Number(-1.5, 3).EndRow()));

                Assert.Equal(names.Select(name => (name, -1.5)), Read(path));
                using var other = new Microsoft.VisualBasic.FileIO.TextFieldParser(path) { Delimiters = [","] };
                while (other.ReadFields() is { } cells)
                {
                    Assert.DoesNotMatch(@"^\s*[=+\-@]", cells[0]);
                }
            },
            seed: "0000000000001", iter: 100, threads: 1);

    [Fact]
    public void Any_text_is_read_or_refused_with_a_message() =>
        Gen.String[Gen.Char["\",,;.\n\n\r 12e-a#"], 0, 30].Sample(
            body => Assert.True(
                Record.Exception(() => Read(_scratch.Write("t.csv", $"name,x_m\n{body}"))) is null or InputException),
            seed: "0000000000001", iter: 500, threads: 1);
}
