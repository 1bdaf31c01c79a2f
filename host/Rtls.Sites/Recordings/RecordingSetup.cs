using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Positioning;
using Rtls.Sites.Calibrations;

namespace Rtls.Sites.Recordings;

/// <summary>All that decides the fixes beside the receptions, so that a recording needs no site file.</summary>
/// <param name="HeightM">Null for 3-D fixes.</param>
/// <param name="CalibrationText">The calibration file as it was.</param>
internal sealed record RecordingSetup(
    string SiteId, string? Zone, IReadOnlyList<Anchor> Anchors, double? HeightM, bool Tracking, double LatencyS,
    string? CalibrationText)
{
    public static RecordingSetup Of(Site site, SiteZone? zone) => new(
        site.Id, zone?.Name, (site with { Anchors = zone?.Anchors ?? site.Anchors }).SurveyedAnchors(),
        site.Service.Dimensions == 2 ? site.TagHeightM : null, site.Service.Tracking, site.Service.LatencyS,
        site.CalibrationPath is { } path ? ReadCalibration(path) : null);

    /// <summary>Checks the file now, while errors can still name it.</summary>
    public static string ReadCalibration(string path)
    {
        CalibrationFile.Read(path);
        return TextFile.ReadAll(path, TomlFile.LimitMegabytes);
    }

    public SiteCalibration? Calibration()
    {
        try
        {
            return CalibrationText is null ? null : CalibrationFile.Read(TomlFile.Parse(CalibrationText, "calibration"));
        }
        catch (InputException e)
        {
            throw new InputException($"Its calibration cannot be used: {e.Cause}", "Give --calibration or --no-calibration.");
        }
    }

    public EngineOptions Options()
    {
        int needed = Site.FewestAnchors + (HeightM is null ? 1 : 0);
        return Anchors.Count >= needed
            ? new() { HeightM = HeightM, Tracking = Tracking, LatencyS = LatencyS, Calibration = Calibration()?.ForEngine() }
            : throw new InputException(
                $"A fix needs {needed} anchors, and there are {Anchors.Count}.",
                HeightM is null ? "Add anchors, or solve in 2-D." : "Add anchors.");
    }

    /// <inheritdoc cref="SiteCalibration.Warnings"/>
    public IEnumerable<string> CalibrationWarnings() => Calibration()?.Warnings(Anchors) ?? [];
}
