using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>When each tag stands where. The tags move on together, spread round the points.</summary>
internal sealed class Timetable(Site site)
{
    private const int Repeats = 2;
    private const double WarmUpS = 2;
    private const double StandS = 3.6;
    private const double CarryS = 0.4;

    public int Steps => Repeats * site.Points.Count;

    public static double StartS(int step) => WarmUpS + (step * (StandS + CarryS));

    public static double EndS(int step) => StartS(step) + StandS;

    /// <summary>The step that is nearest to a moment.</summary>
    public static int StepAt(double timeS) => (int)((timeS - WarmUpS + (CarryS / 2)) / (StandS + CarryS));

    /// <summary>From 1.</summary>
    public int Repeat(int step) => 1 + (step / site.Points.Count);

    public int PointIndex(int step, int tagIndex) =>
        (step + (tagIndex * site.Points.Count / site.Tags.Count)) % site.Points.Count;
}
