using Rtls.Positioning;
using Rtls.Sites;

namespace Rtls.Simulation.Live;

/// <summary>A smooth path about the middle of the room, at a walk: a sine along each wall.</summary>
internal sealed class Stroll(Site site, Random random)
{
    /// <summary>Of the room's side, either way from the middle.</summary>
    private const double Reach = 0.35;

    private readonly Swing _x = new(site.RoomM.X, random.Between(0.6, 1), random.Between(0, Math.Tau));
    private readonly Swing _y = new(site.RoomM.Y, random.Between(0.6, 1), random.Between(0, Math.Tau));

    public Vec3 At(double timeS) => new(_x.At(timeS), _y.At(timeS), site.TagHeightM);

    private sealed record Swing(double SideM, double TopSpeedMPerS, double PhaseRad)
    {
        public double At(double timeS) => SideM * (0.5 + Reach * Math.Sin(PhaseRad + timeS * TopSpeedMPerS / (Reach * SideM)));
    }
}
