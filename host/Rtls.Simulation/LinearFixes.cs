using Rtls.Campaigns;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Plans;
using Rtls.Positioning;

namespace Rtls.Simulation;

/// <summary>The least-squares fixes of a tag at one place, to first order in its paths' errors.</summary>
internal sealed class LinearFixes(CampaignSetup setup, Vec3 place, MountedAnchor[] anchors)
{
    /// <summary>Two coordinates, and the time of sending.</summary>
    private const int Unknowns = 3;

    /// <summary>By the set of anchors that heard the blink, a bit for each.</summary>
    private readonly Dictionary<int, FloorPoint[]> _leverages = [];

    /// <summary>How far the fix lies from the place. Null if it is missing for want of anchors.</summary>
    /// <param name="errorsM">Of the path to each anchor. Null for one that did not hear the blink.</param>
    public FloorPoint? Shift(double?[] errorsM)
    {
        int[] heard = [.. Enumerable.Range(0, anchors.Length).Where(a => errorsM[a] is not null)];
        if (heard.Length < Unknowns)
        {
            return null;
        }

        int set = heard.Sum(a => 1 << a);
        if (!_leverages.TryGetValue(set, out var leverage))
        {
            _leverages[set] = leverage = Leverage.At(place, [.. heard.Select(a => anchors[a].Position)]);
        }

        var shift = default(FloorPoint);
        foreach (var (a, perMetre) in heard.Zip(leverage))
        {
            shift = new FloorPoint(shift.X + (perMetre.X * errorsM[a]!.Value), shift.Y + (perMetre.Y * errorsM[a]!.Value));
        }

        // The remaining anchors may hardly tell the position. A campaign counts such a fix as missing.
        return heard.Length < anchors.Length && setup.IsFarOutside(new(place.X + shift.X, place.Y + shift.Y)) ? null : shift;
    }
}
