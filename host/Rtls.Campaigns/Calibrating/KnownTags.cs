using Rtls.Files.Tables;
using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Campaigns.Calibrating;

/// <summary>Calibration from a recording, and a table of where its tags stood.</summary>
internal static class KnownTags
{
    public static (DelayFit Fit, bool Simulated) FitDelays(
        string anchorsPath, string receptionsPath, string tagsPath, CancellationToken cancellation)
    {
        var (survey, stays) = (new Survey(RecordingCsv.ReadAnchors(anchorsPath)), ReadStays(tagsPath).ToLookup(stay => stay.Tag));
        void Add(HeardBlink blink)
        {
            if (stays[blink.Tag].FirstOrDefault(stay => blink.TimeS >= stay.FromS && blink.TimeS < stay.ToS) is { } stay)
            {
                survey.Add(stay.Position, blink);
            }
        }

        var engine = new PositioningEngine(survey.Anchors, new EngineOptions { Tracking = false }, _ => { }) { OnBlink = Add };
        bool simulated = false;
        foreach (var reception in RecordingCsv.ReadReceptions(receptionsPath, () => simulated = true))
        {
            cancellation.ThrowIfCancellationRequested();
            engine.Push(reception);
        }

        engine.Flush();
        return (new DelayFit(survey, mountings: null), simulated);
    }

    public static List<Stay> ReadStays(string path)
    {
        using var table = TableReader.Open(path, "tag", "x_m", "y_m", "z_m");
        Column? from = table.Find("from_s"), to = table.Find("to_s");
        List<Stay> stays = [];
        while (table.Read())
        {
            var stay = new Stay(
                table.Name(table["tag"]),
                new Vec3(table.Length(table["x_m"]), table.Length(table["y_m"]), table.Length(table["z_m"])),
                table.IsBlank(from) ? double.NegativeInfinity : table.Number(from),
                table.IsBlank(to) ? double.PositiveInfinity : table.Number(to));
            stays.Add(stays.Exists(other => other.Tag == stay.Tag && other.FromS < stay.ToS && stay.FromS < other.ToS)
                ? throw table.Error(table["tag"], "is in two places at once.", "Give each of its rows its own from_s and to_s.")
                : stay);
        }

        return stays;
    }

    internal sealed record Stay(string Tag, Vec3 Position, double FromS, double ToS);
}
