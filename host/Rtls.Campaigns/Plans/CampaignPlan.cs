using Rtls.Positioning;
using Rtls.Sites;

namespace Rtls.Campaigns.Plans;

/// <summary>A plan file, with the site and the calibration that it names.</summary>
/// <param name="Designs">The design or board.json of each antenna type that has one.</param>
internal sealed record CampaignPlan(
    string Name, Site Site, CampaignSetup Setup, Calibration? Calibration, IReadOnlyDictionary<string, string> Designs,
    SimulationPlan Simulation);

/// <summary>What the virtual site and a prediction add to a plan.</summary>
/// <param name="RoomSeed">Sets the echoes that belong to the room, which two campaigns there share.</param>
/// <param name="TagDesign">Null for tags that radiate alike in all directions.</param>
/// <param name="LastingErrorM">The standard deviation of a path's lasting error, as echoes cause it.</param>
/// <param name="ErrorsPath">Measured errors to draw from instead.</param>
internal sealed record SimulationPlan(
    int Seed = 1, int RoomSeed = 1, string? TagDesign = null, double LastingErrorM = 0, string? ErrorsPath = null);
