using System.Globalization;
using Microsoft.Data.Sqlite;
using Rtls.Campaigns.Plans;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites;

namespace Rtls.Campaigns.Storing;

/// <summary>The tables of a stored campaign that hold its setup.</summary>
internal static class SetupTables
{
    public const string Schema = """
        CREATE TABLE setup (site TEXT, channel INT, room_x_m REAL, room_y_m REAL, room_z_m REAL, tag_height_m REAL,
          repeats INT, duration_s REAL, calibration TEXT);
        CREATE TABLE anchor (name TEXT, address TEXT, x_m REAL, y_m REAL, z_m REAL, heading_deg REAL, tilt_deg REAL,
          roll_deg REAL, master INT, antenna TEXT);
        CREATE TABLE point (name TEXT, x_m REAL, y_m REAL, z_m REAL);
        CREATE TABLE tag (name TEXT);
        """;

    /// <summary>What no run writes, and only damage or an edit leaves.</summary>
    private const string CountOfFaults = """
        SELECT (SELECT count(*) FROM setup WHERE repeats NOT BETWEEN 1 AND 10000 OR abs(tag_height_m) > 1e30)
          + (SELECT count(*) - count(DISTINCT name) + (count(*) < 3) FROM anchor)
          + (SELECT count(*) FROM anchor WHERE abs(x_m) + abs(y_m) + abs(z_m) > 1e30)
          + (SELECT count(*) - count(DISTINCT name) FROM point)
          + (SELECT count(*) FROM point WHERE abs(x_m) + abs(y_m) + abs(z_m) > 1e30)
          + (SELECT count(*) FROM take WHERE point NOT IN (SELECT name FROM point))
          + (SELECT count(*) FROM fix WHERE abs(time_s) + abs(x_m) + abs(y_m) > 1e30)
        """;

    public static void Write(SqliteConnection database, CampaignSetup setup)
    {
        database.Execute("DELETE FROM setup; DELETE FROM anchor; DELETE FROM point; DELETE FROM tag;");
        database.Insert(
            "setup", setup.SiteId, setup.Channel.Number, setup.RoomM.X, setup.RoomM.Y, setup.RoomM.Z, setup.TagHeightM,
            setup.Repeats, setup.DurationS, setup.CalibrationId);
        foreach (var (name, address, (x, y, z), (headingDeg, tiltDeg, rollDeg), isMaster, antenna) in setup.Anchors)
        {
            database.Insert("anchor", name, $"{address:X16}", x, y, z, headingDeg, tiltDeg, rollDeg, isMaster, antenna);
        }

        foreach (var (name, (x, y, z)) in setup.Points)
        {
            database.Insert("point", name, x, y, z);
        }

        foreach (string tag in setup.Tags)
        {
            database.Insert("tag", tag);
        }
    }

    public static CampaignSetup Read(SqliteConnection database)
    {
        var anchors = database.Query("SELECT * FROM anchor ORDER BY rowid", row => new MountedAnchor(
            row.GetString(0), ulong.Parse(row.GetString(1), NumberStyles.HexNumber, CultureInfo.InvariantCulture), Triple(row, 2),
            new Orientation(row.GetDouble(5), row.GetDouble(6), row.GetDouble(7)), row.GetBoolean(8), row.GetString(9)));
        var points = database.Query("SELECT * FROM point ORDER BY rowid", row => new SitePoint(row.GetString(0), Triple(row, 1)));
        var tags = database.Query("SELECT * FROM tag ORDER BY rowid", row => row.GetString(0));
        var setup = database.Query("SELECT * FROM setup", row => new CampaignSetup(
            row.GetString(0), UwbChannel.All.Single(channel => channel.Number == row.GetInt32(1)), Triple(row, 2),
            row.GetDouble(5), anchors, points, tags, row.GetInt32(6), row.GetDouble(7), row[8] as string)).Single();
        return database.Query(CountOfFaults, row => row.GetInt64(0)) is [0]
            ? setup
            : throw new InvalidDataException("Its tables contradict each other, or hold impossible values.");
    }

    private static Vec3 Triple(SqliteDataReader row, int first) =>
        new(row.GetDouble(first), row.GetDouble(first + 1), row.GetDouble(first + 2));
}
