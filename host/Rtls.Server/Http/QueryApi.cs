using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Positioning;
using Rtls.Server.Live;
using Rtls.Sites.Recordings;

namespace Rtls.Server.Http;

/// <summary>The site, its anchors' health, and its tags' positions, as docs/service.md describes them.</summary>
internal static class QueryApi
{
    public const string Root = "/api/v1";

    private const string JsonType = "application/json; charset=utf-8";
    private const int UsualLimit = 1000;
    private const int LargestLimit = 100_000;

    public static void Map(IEndpointRouteBuilder app, Service service)
    {
        var tags = service.Outlets.Tags;
        app.MapGet($"{Root}/site", () => DescribeSite(service));
        app.MapGet($"{Root}/anchors", () => new
        {
            Simulated = service.Feed.Ingest.IsSimulated,
            Anchors = service.Feed.Ingest.Anchors.Select(DescribeAnchor),
        });
        app.MapGet($"{Root}/tags", () => Results.Text($$"""{"tags":[{{Joined(tags.Latest())}}]}""", JsonType));
        app.MapGet($"{Root}/tags/{{tag}}", (string tag) => tags.Find(tag) is { } known && tags.Latest(known) is { } json
            ? Results.Bytes(json, JsonType)
            : HttpGuard.Refusal(StatusCodes.Status404NotFound, "No tag of this address or name has a position."));
        app.MapGet($"{Root}/tags/{{tag}}/history", (string tag, string? from, string? to, string? limit) =>
            tags.Find(tag) is { } known
                ? History(tags, known, from, to, limit)
                : HttpGuard.Refusal(StatusCodes.Status404NotFound, "No tag has this address or name."));
    }

    private static string Joined(List<Position> positions) => string.Join(
        ',', positions.OrderBy(p => p.Tag.Address, StringComparer.Ordinal).Select(p => Encoding.UTF8.GetString(p.Json)));

    private static double[] Triple(Vec3 v) => [v.X, v.Y, v.Z];

    private static object DescribeSite(Service service)
    {
        var (site, setup) = (service.Site, service.Setup);
        return new
        {
            site.Id,
            setup.Zone,
            Channel = site.Channel.Number,
            RoomM = Triple(site.RoomM),
            site.TagHeightM,
            site.Service.Dimensions,
            setup.Tracking,
            setup.LatencyS,
            Calibrated = setup.CalibrationText is not null,
            Anchors = service.Feed.Ingest.Anchors.Select(health => health.Anchor).Select(
                a => new { a.Name, Address = Topics.Id(a.Address), PositionM = Triple(a.Position), Master = a.IsMaster }),
            Tags = site.Tags.Select(tag => new { tag.Name, Address = Topics.Id(tag.Address) }),
            Points = site.Points.Select(point => new { point.Name, PositionM = Triple(point.Position) }),
        };
    }

    private static object DescribeAnchor(AnchorHealth health) => new
    {
        health.Anchor.Name,
        Address = Topics.Id(health.Anchor.Address),
        State = health.StateAt(SiteFeed.NowS),
        LastReportS = health.ReportedS > 0 ? PositionJson.Rounded(health.ReportedS, 3) : null,
        health.Receptions,
        health.MissingReports,
        LastMalformed = health.Malformed,
        Status = health.Status is { Online: true } s
            ? new { Role = Names.Of(s.Role), s.UptimeS, s.SendingSyncs, s.RadioFault, s.Dropped, s.ReceiveErrors }
            : null,
    };

    private static IResult History(TagBook tags, TagIdentity tag, string? from, string? to, string? limit)
    {
        if ((Time(from, double.NegativeInfinity), Time(to, double.PositiveInfinity)) is not ({ } fromS, { } toS) || fromS > toS)
        {
            return HttpGuard.Refusal(
                StatusCodes.Status400BadRequest,
                "Give 'from' no later than 'to', in seconds of Unix time or like 2030-01-31T12:00:00Z.");
        }

        if (!int.TryParse(limit ?? $"{UsualLimit}", CultureInfo.InvariantCulture, out int most) || most is < 1 or > LargestLimit)
        {
            return HttpGuard.Refusal(StatusCodes.Status400BadRequest, $"Give 'limit' from 1 to {LargestLimit}.");
        }

        var (fixes, truncated) = tags.History(tag, fromS, toS, most);
        return Results.Json(new { Tag = tag.Name, tag.Address, Truncated = truncated, Fixes = fixes.Select(DescribeFix) });
    }

    private static object DescribeFix(PastFix fix) => new
    {
        TimeS = PositionJson.Rounded(fix.TimeS, 6),
        x_m = PositionJson.Rounded(fix.Position.X, 4),
        y_m = PositionJson.Rounded(fix.Position.Y, 4),
        z_m = PositionJson.Rounded(fix.Position.Z, 4),
        ErrorM = PositionJson.Rounded(fix.ErrorM, 4),
        Doubts = fix.Doubts.Names(),
        fix.Simulated,
    };

    /// <summary>A date needs its offset, or it would mean different instants to the asker and the service.</summary>
    private static double? Time(string? text, double absent)
    {
        if (string.IsNullOrEmpty(text))
        {
            return absent;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds))
        {
            return double.IsFinite(seconds) ? seconds : null;
        }

        // A plus that was not escaped arrives as a space.
        text = text.Replace(' ', '+').Replace("Z", "+00:00");
        return DateTimeOffset.TryParseExact(
            text, "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
            : null;
    }
}
