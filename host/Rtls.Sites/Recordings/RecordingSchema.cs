namespace Rtls.Sites.Recordings;

/// <summary>A recording's tables, as docs/service.md describes them.</summary>
internal static class RecordingSchema
{
    /// <summary>"RTLR" in ASCII.</summary>
    public const int ApplicationId = 0x52544C52;

    public const int Version = 1;

    /// <summary>A lock must not keep the service from stopping.</summary>
    public const int PatienceS = 1;

    // Columns with no type keep a number's every bit; a REAL one would turn -0.0 into 0.
    public static readonly string Tables = $"""
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {Version};
        CREATE TABLE setup (
          site TEXT NOT NULL, zone TEXT, height_m, tracking INTEGER NOT NULL, latency_s NOT NULL, calibration TEXT);
        CREATE TABLE anchors (number INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, x_m NOT NULL, y_m NOT NULL, z_m NOT NULL);
        CREATE TABLE steps (
          number INTEGER PRIMARY KEY, time_s REAL NOT NULL, kind INTEGER NOT NULL, simulated INTEGER NOT NULL,
          receptions INTEGER NOT NULL, digest INTEGER NOT NULL, data BLOB NOT NULL);
        """;
}
