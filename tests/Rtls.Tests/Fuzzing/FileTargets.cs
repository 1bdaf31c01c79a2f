using System.IO.Compression;
using System.Text;
using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.Campaigns;
using Rtls.Campaigns.Calibrating;
using Rtls.Campaigns.Plans;
using Rtls.External.Journals;
using Rtls.External.Problems;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using Rtls.Sites;
using Rtls.Sites.Calibrations;
using Rtls.Sites.Recordings;
using Rtls.Tests.Tables;

namespace Rtls.Tests.Fuzzing;

/// <summary>Users' files. A new reader takes one line: a name, its samples, and how to call it.</summary>
internal static class FileTargets
{
    private const string Receptions = """
        host_time_s,anchor,kind,source,seq,rx_ticks,tx_ticks,rx_power_dbm,fp_power_dbm
        0.5,"Küche",sync,door,1,1099511627775,12,-80.5,-82
        ,window,blink,cart,255,5,,,
        """;

    private const string Touchstone1 = """
        ! Port Impedance 50 0 50 0
        # MHz Z MA R 50
        100 1 10 0.1 20 0.1 20 2 -30
        200 1 15 0.2 25 0.2 25 2 -35
        100 0.7 0.6 69 0.4
        """;

    private const string Touchstone2 = """
        [Version] 2.0
        # GHz Y RI R 50
        [Number of Ports] 3
        [Number of Frequencies] 1
        [Reference] 50 50
        75
        [Matrix Format] Lower
        [Mixed-Mode Order] D1,2 C1,2 S3
        [Network Data]
        5 0.02 0
          0.001 0 0.02 0.01
          0 0 0.003 0 0.02 0
        [End]
        """;

    public static FuzzTarget[] All =>
    [
        Of("anchors.csv", Text("Hall\nanchor;X (mm);y_m;z_m\nKüche;0;1,5;2\n\"a;b\";8000;0;2\n"), RecordingCsv.ReadAnchors),
        Of("receptions.csv", Text(Receptions), path => RecordingCsv.ReadReceptions(path).ToList()),
        Of("differences.csv", Text("time_s,tag,anchor_a,anchor_b,range_diff_m\n0.1,7,a,b,-1.5\n0.2,7,b,c,2\n"),
            path => RecordingCsv.ReadDifferences(path).ToList()),
        Of("tags.csv", Text("tag,x_m,y_m,z_m,from_s,to_s\ncart,1,2,1.2,0,60\ncart,3,2,1.2,60,\n7,0.5,4,1,,\n"),
            KnownTags.ReadStays),
        Of("campaign.csv", Samples("campaign-v1.csv"), CampaignCsv.Read),
        Of("book.xls", Books("old.xls", "plain.xlsx"), WorkbookTests.Read) with { IsText = false },
        Of("sheet.xml", () => [SheetOf("hidden-sheet.xlsx")], InWorkbook),
        Of("design.toml", Samples("design-format-1.toml"), Design.Load),
        Of("circuit.toml", Samples("circuit-format-1.toml"), CircuitDesign.LoadIfCircuit),
        Of("goals.toml", Samples("goals-v1.toml"), path => AddedGoals.Apply(Paths.Sample("design-format-1.toml"), path)),
        Of("expression.txt", Text("max(w, 2.5e1) / 2 - sqrt(k[3]) ^ 2 * (1 + -cos(0))", "hypot(3, 4) * 3"), InDesign),
        Of("site.toml", Samples("site-v1.toml", "site-v1-service.toml"), SiteFile.Read),
        Of("plan.toml", Samples("plan-v1.toml"), AsPlan),
        Of("calibration.toml", Samples("calibration-v1.toml"), CalibrationFile.Read),
        Of("problem.toml", Samples("problem-format-1.toml"), path => ProblemFile.Load(path).Fingerprint()),
        Of("runs.jsonl", Samples("journal-format-1.jsonl"), AsJournal),
        Of("board.json", Samples("board-format-1.json"), BoardJson.Read),
        Of("network.s2p", Text(Touchstone1), TouchstoneReader.Read),
        Of("network.ts", Text(Touchstone2), TouchstoneReader.Read),
    ];

    private static FuzzTarget Of(string name, Func<byte[][]> samples, Func<string, object> read) =>
        new(name, samples, (path, _) => read(path), typeof(InputException));

    private static Func<byte[][]> Text(params string[] texts) => () => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static Func<byte[][]> Samples(params string[] names) =>
        () => [.. names.Select(Paths.Sample).Select(File.ReadAllBytes)];

    private static Func<byte[][]> Books(params string[] names) =>
        () => [.. names.Select(WorkbookTests.Book).Select(File.ReadAllBytes)];

    private static byte[] SheetOf(string book)
    {
        using var archive = ZipFile.OpenRead(WorkbookTests.Book(book));
        using var sheet = new StreamReader(archive.GetEntry("xl/worksheets/sheet2.xml").Open());
        return Encoding.UTF8.GetBytes(sheet.ReadToEnd());
    }

    /// <summary>Damage to a packed workbook seldom gets past the unpacking, so this packs the damaged sheet.</summary>
    private static object InWorkbook(string path)
    {
        using var scratch = new Scratch();
        File.Copy(WorkbookTests.Book("hidden-sheet.xlsx"), scratch.PathOf("a.xlsx"));
        using (var archive = ZipFile.Open(scratch.PathOf("a.xlsx"), ZipArchiveMode.Update))
        {
            archive.GetEntry("xl/worksheets/sheet2.xml").Delete();
            archive.CreateEntryFromFile(path, "xl/worksheets/sheet2.xml");
        }

        return WorkbookTests.Read(scratch.PathOf("a.xlsx"));
    }

    private static object InDesign(string path) => Design.Parse(
        File.ReadAllText(Paths.Sample("design-format-1.toml"))
            .Replace("[derived]", $"[derived]\nfuzzed = {TomlText.Quote(File.ReadAllText(path))}"),
        path);

    /// <summary>The sample names files of the repository, from its own folder.</summary>
    private static object AsPlan(string path)
    {
        using var scratch = new Scratch();
        File.Copy(Paths.Sample("calibration-v1.toml"), scratch.PathOf("calibration-v1.toml"));
        string text = Encoding.Latin1.GetString(File.ReadAllBytes(path));
        string root = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Paths.InRepository(".").Replace('\\', '/')));
        File.WriteAllText(scratch.PathOf("plan.toml"), text.Replace("../../..", root), Encoding.Latin1);
        return PlanFile.Read(scratch.PathOf("plan.toml")).Setup.Stands.Count();
    }

    private static object AsJournal(string path)
    {
        using var scratch = new Scratch();
        File.Copy(path, scratch.PathOf(Journal.FileName));
        using var journal = Journal.Open(scratch.Folder, ProblemFile.Load(Paths.Sample("problem-format-1.toml")).Fingerprint());
        return journal.Runs.Count;
    }
}
