namespace Rtls.Campaigns;

/// <summary>The figures for one point, by equation (22) of A. Bekasiewicz's paper on adaptive finite differences.</summary>
/// <param name="AccuracyM">The mean error.</param>
/// <param name="PrecisionM">The largest departure of an error from that mean.</param>
internal sealed record PointMetrics(string Point, FloorPoint? Truth, int Samples, double AccuracyM, double PrecisionM)
{
    public static PointMetrics Of(IGrouping<string, CampaignSample> samples)
    {
        double accuracyM = samples.Average(sample => sample.ErrorM);
        double precisionM = samples.Max(sample => Math.Abs(sample.ErrorM - accuracyM));
        return new PointMetrics(samples.Key, samples.First().Truth, samples.Count(), accuracyM, precisionM);
    }
}

/// <summary>The figures for a campaign. Each point counts once, however many samples it has.</summary>
internal sealed record CampaignMetrics(IReadOnlyList<PointMetrics> Points, bool Simulated)
{
    public double AccuracyM => Points.Average(point => point.AccuracyM);

    public double PrecisionM => Points.Average(point => point.PrecisionM);

    public double MedianAccuracyM => Median(Points.Select(point => point.AccuracyM));

    public double MedianPrecisionM => Median(Points.Select(point => point.PrecisionM));

    /// <summary>Points keep the order in which they were first measured.</summary>
    public static CampaignMetrics Of(Campaign campaign) =>
        new([.. campaign.Samples.GroupBy(sample => sample.Point).Select(PointMetrics.Of)], campaign.Simulated);

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
