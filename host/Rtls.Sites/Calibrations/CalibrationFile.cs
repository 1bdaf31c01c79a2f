using System.Globalization;
using System.Security.Cryptography;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Positioning;
using Rtls.Rf.Radiation;

namespace Rtls.Sites.Calibrations;

/// <summary>Reads and writes a calibration, as docs/feedback.md describes it.</summary>
internal static class CalibrationFile
{
    /// <summary>Patterns are stored every 10 degrees.</summary>
    public const int PolarSteps = 18;

    private const int Format = 1;
    private const double LargestDelayM = 300;
    private const double LargestDelayPs = 10_000;

    public static SiteCalibration Read(string path) => Read(TomlFile.Read(path));

    public static SiteCalibration Read(TomlTable root)
    {
        root.RequireFormat(Format);
        root.AllowOnly("format", "simulated", "anchor", "power", "antenna");
        var antennas = ByName(root.Tables("antenna"), ReadPattern);
        var anchors = ByName(root.Tables("anchor"), table => ReadAnchor(table, antennas.Keys));
        return new SiteCalibration(
            [.. anchors.Values], antennas, root.Find("power") is { } power ? ReadPower(power.AsTable()) : null,
            root.Find("simulated")?.AsBoolean() ?? false);
    }

    /// <summary>With a short digest of the file, by which stored results remember it. Both are null without a file.</summary>
    public static (Calibration? Calibration, string? Id) ReadWithId(string? path, IReadOnlyList<Anchor> anchors)
    {
        if (path is null)
        {
            return default;
        }

        var calibration = Read(path);
        foreach (string warning in calibration.Warnings(anchors))
        {
            InputWarnings.Raise(warning, "Check that it belongs to these anchors.", path);
        }

        return (calibration.ForEngine(), Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))[..8]);
    }

    public static void Write(string path, SiteCalibration calibration) => AtomicFile.Write(path, file =>
    {
        file.WriteLine("# How much longer than the straight path a blink's path seems. The engine takes it off each arrival.");
        file.WriteLine($"format = {Format}");
        file.WriteLine($"simulated = {(calibration.Simulated ? "true" : "false")}");
        foreach (var anchor in calibration.Anchors)
        {
            WriteAnchor(file, anchor);
        }

        if (calibration.Power is { } power)
        {
            file.WriteLine($"\n[power]\npower_dbm = {List(power.PowersDbm, "0.##")}\nbias_m = {List(power.BiasesM, "0.####")}");
        }

        foreach (var (name, pattern) in calibration.Antennas)
        {
            WritePattern(file, name, pattern);
        }
    });

    private static Dictionary<string, T> ByName<T>(IEnumerable<TomlTable> tables, Func<TomlTable, T> read)
    {
        Dictionary<string, T> named = [];
        foreach (var table in tables)
        {
            var item = read(table);
            if (table["name"] is var name && !named.TryAdd(name.AsName(), item))
            {
                throw name.Error($"The name '{Spelling.Excerpt(name.AsString())}' is used twice.", "Remove one of the two.");
            }
        }

        return named;
    }

    private static CalibratedAnchor ReadAnchor(TomlTable table, IEnumerable<string> antennas)
    {
        table.AllowOnly(["name", "delay_m", "antenna", .. Orientation.Keys]);
        return new CalibratedAnchor(
            table["name"].AsName(), table["delay_m"].AsNumber(-LargestDelayM, LargestDelayM),
            table.Find("antenna")?.AsChoice([.. antennas]), Orientation.Read(table));
    }

    private static PowerCurve ReadPower(TomlTable table)
    {
        var knots = table.AllowOnly("power_dbm", "bias_m")["power_dbm"];
        double[] powersDbm = [.. knots.AsArray().Select(item => item.AsNumber(-150, 0))];
        return powersDbm.Length < 2 || powersDbm.Zip(powersDbm.Skip(1)).Any(pair => pair.First >= pair.Second)
            ? throw knots.Error("'power_dbm' must have two powers or more, rising.", "Sort it, and 'bias_m' with it.")
            : new PowerCurve(powersDbm, [.. table["bias_m"].AsArray(powersDbm.Length).Select(item => item.AsNumber(-10, 10))]);
    }

    private static DirectionTable ReadPattern(TomlTable table)
    {
        var sphere = new Sphere(PolarSteps);
        double[] delaysPs =
        [
            .. from ring in table.AllowOnly("name", "delay_ps")["delay_ps"].AsArray(PolarSteps + 1)
               from item in ring.AsArray(sphere.AzimuthSteps)
               select item.AsNumber(-LargestDelayPs, LargestDelayPs),
        ];
        return new DirectionTable(PolarSteps, (polar, azimuth) => new(delaysPs[sphere.Nearest(polar, azimuth)], 0, 1));
    }

    private static void WriteAnchor(TextWriter file, CalibratedAnchor anchor)
    {
        file.WriteLine($"\n[[anchor]]\nname = {TomlText.Quote(anchor.Name)}\ndelay_m = {Number(anchor.DelayM, "0.####")}");
        if (anchor is { Antenna: { } antenna, Orientation: var (headingDeg, tiltDeg, rollDeg) })
        {
            file.WriteLine($"antenna = {TomlText.Quote(antenna)}");
            foreach (var (key, angleDeg) in Orientation.Keys.Zip([headingDeg, tiltDeg, rollDeg]))
            {
                file.WriteLine($"{key} = {Number(angleDeg, "0.###")}");
            }
        }
    }

    private static void WritePattern(TextWriter file, string name, DirectionTable pattern)
    {
        var sphere = new Sphere(PolarSteps);
        file.WriteLine($"\n[[antenna]]\nname = {TomlText.Quote(name)}");
        file.WriteLine("# A row for each polar angle from 0 to 180 degrees, and in it each azimuth from 0 to 350.\ndelay_ps = [");
        foreach (int[] ring in Enumerable.Range(0, sphere.Count).Chunk(sphere.AzimuthSteps))
        {
            file.WriteLine($"  {List(ring.Select(n => pattern.At(sphere.PolarRad(n), sphere.AzimuthRad(n)).DelayPs), "0.#")},");
        }

        file.WriteLine("]");
    }

    private static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static string List(IEnumerable<double> values, string format) =>
        $"[{string.Join(", ", values.Select(value => Number(value, format)))}]";
}
