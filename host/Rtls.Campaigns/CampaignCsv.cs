using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Sites;

namespace Rtls.Campaigns;

/// <summary>A campaign as a table: a row for each sample, with both its positions or only its error.</summary>
internal static class CampaignCsv
{
    private const int Decimals = 6;
    private static readonly string[] PositionColumns = ["true_x_m", "true_y_m", "x_m", "y_m"];

    public static Campaign Read(string path) => Read(path, new CampaignColumns(), site: null, "point", "tag");

    /// <summary>Reads another system's table, in which the tag and the true positions may be missing.</summary>
    /// <param name="site">Gives the points' true positions, if the table does not.</param>
    public static Campaign Import(string path, CampaignColumns columns, Site? site) => Read(path, columns, site, "point");

    /// <summary>Writes positions if every sample has them. Each row gives its origin, so that any extract does.</summary>
    public static void Write(string path, Campaign campaign)
    {
        bool All(Func<CampaignSample, object?> part) => campaign.Samples.All(sample => part(sample) is not null);
        var (positions, repeats, times) =
            (All(sample => sample.Truth), All(sample => sample.Repeat), All(sample => sample.TimeS));
        string[] header =
        [
            "point", "tag", .. positions ? PositionColumns : ["error_m"], "origin",
            .. repeats ? ["repeat"] : Array.Empty<string>(), .. times ? ["time_s"] : Array.Empty<string>(),
        ];
        TableWriter.Write(path, header, table =>
        {
            foreach (var sample in campaign.Samples)
            {
                table.Text(sample.Point).Text(sample.Tag);
                double[] lengthsM = positions && sample is { Truth: { } truth, Measured: { } measured }
                    ? [truth.X, truth.Y, measured.X, measured.Y]
                    : [sample.ErrorM];
                Array.ForEach(lengthsM, lengthM => table.Number(lengthM, Decimals));
                table.Text(Campaign.Origin(campaign.Simulated));
                _ = repeats ? table.Text(sample.Repeat!) : table;
                (times ? table.Number(sample.TimeS!.Value, Decimals) : table).EndRow();
            }
        });
    }

    private static Campaign Read(string path, CampaignColumns columns, Site? site, params string[] required)
    {
        using var table = TableReader.Open(path, columns.Required(required));
        var readSample = SampleReader(table, name => columns.Find(table, name), site);
        var origin = table.Find("origin");

        // These only add the fix rate, so nothing about them is a reason to refuse a campaign.
        Column? repeat = columns.FindIfClear(table, "repeat"), time = columns.FindIfClear(table, "time_s");
        List<CampaignSample> samples = [];
        Dictionary<string, (FloorPoint Truth, int Line)> places = [];
        bool simulated = false;
        while (table.Read())
        {
            var sample = readSample() with
            {
                Repeat = table.IsBlank(repeat) ? null : table.Text(repeat),
                TimeS = table.NumberIfClear(time),
            };
            if (sample.Truth is { } truth && !places.TryAdd(sample.Point, (truth, table.Line))
                && places[sample.Point].Truth.DistanceTo(truth) > Comparison.SamePlaceM)
            {
                throw table.Error(
                    $"Point {TableReader.Quote(sample.Point)} has another true position on line {places[sample.Point].Line}.",
                    "Give each place its own name.");
            }

            samples.Add(sample);
            simulated |= !table.IsBlank(origin)
                && table.Text(origin).Equals(Campaign.Origin(true), StringComparison.OrdinalIgnoreCase);
        }

        UnitCheck.Site(places.Values.Select(place => (place.Truth.X, place.Truth.Y)), path);
        return new Campaign(samples, simulated);
    }

    private static Func<CampaignSample> SampleReader(TableReader table, Func<string, Column?> find, Site? site)
    {
        Column point = find("point")!;
        Column? tag = find("tag");
        string Tag() => tag is null ? "tag" : table.Name(tag);
        FloorPoint Place(Column x, Column y) => new(table.Length(x), table.Length(y));
        switch (PositionColumns.Select(find).ToList())
        {
            case [{ } trueX, { } trueY, { } x, { } y]:
                return () => new CampaignSample(table.Name(point), Tag(), Place(trueX, trueY), Place(x, y));
            case [_, _, { } x, { } y] when site is not null:
                var surveyed = site.Points.ToDictionary(at => at.Name, at => FloorPoint.Below(at.Position));
                return () => surveyed.TryGetValue(table.Text(point), out var truth)
                    ? new CampaignSample(table.Name(point), Tag(), truth, Place(x, y))
                    : throw table.Error(point, "is not a point of the site.", Spelling.Suggest(table.Text(point), surveyed.Keys));
        }

        var error = find("error_m") ?? throw table.Error(
            $"The header lacks {string.Join(", ", PositionColumns.Where(name => find(name) is null))}, and has no error_m.",
            $"Give either {string.Join(',', PositionColumns)} or error_m; _cm and _mm serve too. "
            + "'rtls campaign import' takes other names, and true positions from a site.");
        return () => new CampaignSample(table.Name(point), Tag(), table.Length(error) is >= 0 and var errorM
            ? errorM
            : throw table.Error(error, "is negative.", "Give the distance between the true and the measured position."));
    }
}
