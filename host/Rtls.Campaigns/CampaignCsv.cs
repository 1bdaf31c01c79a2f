using Rtls.Files.Tables;

namespace Rtls.Campaigns;

/// <summary>A campaign as a table: a row for each sample, with both its positions or only its error.</summary>
internal static class CampaignCsv
{
    private const string Simulated = "simulated";
    private const int Decimals = 6;
    private static readonly string[] PositionColumns = ["true_x_m", "true_y_m", "x_m", "y_m"];

    public static Campaign Read(string path)
    {
        using var table = TableReader.Open(path, "point", "tag");
        var readSample = SampleReader(table);
        var origin = table.Find("origin");
        List<CampaignSample> samples = [];
        Dictionary<string, (FloorPoint Truth, int Line)> places = [];
        bool simulated = false;
        while (table.Read())
        {
            var sample = readSample();
            if (sample.Truth is { } truth && !places.TryAdd(sample.Point, (truth, table.Line))
                && places[sample.Point].Truth.DistanceTo(truth) > Comparison.SamePlaceM)
            {
                throw table.Error(
                    $"Point {TableReader.Quote(sample.Point)} has another true position on line {places[sample.Point].Line}.",
                    "Give each place its own name.");
            }

            samples.Add(sample);
            simulated |= !table.IsBlank(origin) && table.Text(origin).Equals(Simulated, StringComparison.OrdinalIgnoreCase);
        }

        return new Campaign(samples, simulated);
    }

    /// <summary>Writes positions if every sample has them. Each row gives its origin, so that any extract does.</summary>
    public static void Write(string path, Campaign campaign)
    {
        bool positions = campaign.Samples.All(sample => sample.Truth is not null);
        TableWriter.Write(path, ["point", "tag", .. positions ? PositionColumns : ["error_m"], "origin"], table =>
        {
            foreach (var sample in campaign.Samples)
            {
                table.Text(sample.Point).Text(sample.Tag);
                double[] lengthsM = positions && sample is { Truth: { } truth, Measured: { } measured }
                    ? [truth.X, truth.Y, measured.X, measured.Y]
                    : [sample.ErrorM];
                Array.ForEach(lengthsM, lengthM => table.Number(lengthM, Decimals));
                table.Text(campaign.Simulated ? Simulated : "measured").EndRow();
            }
        });
    }

    private static Func<CampaignSample> SampleReader(TableReader table)
    {
        Column point = table["point"], tag = table["tag"];
        if (PositionColumns.Select(table.Find).ToList() is [{ } trueX, { } trueY, { } x, { } y])
        {
            return () => new CampaignSample(table.Text(point), table.Text(tag),
                new FloorPoint(table.Length(trueX), table.Length(trueY)), new FloorPoint(table.Length(x), table.Length(y)));
        }

        var error = table.Find("error_m") ?? throw table.Error(
            $"The header lacks {string.Join(", ", PositionColumns.Where(name => table.Find(name) is null))}, and has no error_m.",
            $"Give either {string.Join(',', PositionColumns)} or error_m; _cm and _mm serve too.");
        return () => new CampaignSample(table.Text(point), table.Text(tag), table.Length(error) is >= 0 and var errorM
            ? errorM
            : throw table.Error(error, "is negative.", "Give the distance between the true and the measured position."));
    }
}
