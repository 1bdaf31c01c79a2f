using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Plans;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Radiation;
using static System.FormattableString;

namespace Rtls.Workflows;

/// <summary>Writes the goals that a site sets an antenna, for <c>rtls antenna optimize --goals</c>.</summary>
internal static class GoalsFile
{
    /// <summary>As many as a goal takes.</summary>
    private const int MostDirections = 48;

    /// <summary>Above this, a timestamp's noise is near its floor.</summary>
    private const double AmplePowerDbm = -90;

    /// <summary>What a small antenna can give in most directions at once.</summary>
    private const double HighestGainDbi = -3;

    /// <summary>Every antenna has a null somewhere, so gain is asked for only where most of the use is.</summary>
    private const double GainedShare = 0.8;

    public static void Write(string path, AntennaFinding finding, CampaignSetup setup, bool simulated)
    {
        var directions = MostUsed(DirectionUse.Shares(setup, finding.Antenna, withSyncs: true));
        var gained = directions.Where((_, n) => directions.Take(n).Sum(d => d.Use) < GainedShare);
        double longestM = DirectionUse.Floor(setup)
            .Max(at => DirectionUse.InRange(setup, at).Max(a => a.Position.DistanceTo(at)));
        double neededDbi = AmplePowerDbm - UwbChannel.FreeSpacePowerDbm(setup.Channel.CentreHz, longestM);
        double gainDbi = Math.Clamp(neededDbi, -20, HighestGainDbi);
        int channel = setup.Channel.Number;
        AtomicFile.Write(path, Invariant($"""
            # Goals for the anchors' antenna at the site {setup.SiteId}, from a {Campaign.Origin(simulated)} campaign.
            # Along its paths, the delay of {TomlText.Quote(finding.Antenna)} varied by {finding.RmsPs:F0} ps r.m.s.
            format = 1

            [[goal]]   # Each direction is [polar, azimuth, its share in the site's position error].
            measure = "delay_rms_ps"
            channels = [{channel}]
            directions = [
            {Rows(directions.Select(d => Invariant($"[{Angles(d.Direction)}, {Math.Max(d.Use, 1e-4):0.####}]")))}
            ]

            [[goal]]   # The longest path, of {longestM:F1} m, keeps {AmplePowerDbm} dBm if an antenna can give that.
            measure = "least_gain_dbi"
            channels = [{channel}]
            at_least = {gainDbi:0.#}
            directions = [
            {Rows(gained.Select(d => $"[{Angles(d.Direction)}]"))}
            ]

            [[goal]]
            measure = "worst_s11_db"
            channels = [{channel}]
            at_most = -10

            """));
    }

    /// <summary>A little-used direction gives its share to the nearest that is kept.</summary>
    private static List<(GridDirection Direction, double Use)> MostUsed(Dictionary<GridDirection, double> shares)
    {
        var kept = shares.Keys.OrderByDescending(direction => shares[direction]).Take(MostDirections).ToList();
        return
        [
            .. from share in shares
               group share.Value by kept.MinBy(direction => direction.DegreesFrom(share.Key.Vector)) into uses
               orderby uses.Sum() descending
               select (uses.Key, uses.Sum()),
        ];
    }

    private static string Angles(GridDirection direction) => Invariant($"{direction.PolarDeg}, {direction.AzimuthDeg}");

    private static string Rows(IEnumerable<string> items) =>
        string.Join('\n', items.Chunk(6).Select(row => $"  {string.Join(", ", row)},"));
}
