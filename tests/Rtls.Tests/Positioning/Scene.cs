using Rtls.Positioning;

namespace Rtls.Tests.Positioning;

/// <summary>Simulated reports of one tag, from first principles and with none of the engine's code.</summary>
internal sealed record Scene
{
    public static readonly Anchor[] Ceiling = Named(
        new(0, 0, 2.9), new(8.4, 0, 2.9), new(8.4, 4.5, 2.9), new(0, 4.5, 2.9), new(4.2, 2, 2.9));

    public static readonly Anchor[] Box = Named(
        new(0, 0, 3), new(8, 0, 3), new(8, 6, 3), new(0, 6, 3), new(0, 0, 0.2), new(8, 0, 0.2), new(8, 6, 0.2), new(0, 6, 0.2));

    private const double TicksPerSecond = 63_897_600_000, SpeedMPerS = 299_702_547;

    public Anchor[] Anchors { get; init; } = Ceiling;

    public Func<double, Vec3> Path { get; init; } = _ => new Vec3(2, 3, 1);

    public double DurationS { get; init; } = 40;

    public double NoiseM { get; init; } = 0.03;

    /// <summary>How fast the crystals' rates change, as while they warm up.</summary>
    public double RampPpmPerS { get; init; }

    public Func<double, int> Master { get; init; } = _ => 0;

    /// <summary>What a reboot has added to an anchor's counter by a time, in seconds.</summary>
    public Func<int, double, double> Jump { get; init; } = (_, _) => 0;

    public static Anchor[] Named(params Vec3[] positions) => [.. positions.Select((p, i) => new Anchor($"a{i}", p))];

    /// <summary>Syncs every 150 ms and blinks every 100 ms, in order, with the true time as host time.</summary>
    public List<Reception> Reports()
    {
        var random = new Random(1);
        long Counter(int anchor, double timeS)
        {
            double ppm = (anchor % 2 == 0 ? 1 : -1) * (20 - anchor + RampPpmPerS * timeS / 2);
            return (long)((timeS * (1 + ppm * 1e-6) + 3.7 * (anchor + 1) + Jump(anchor, timeS)) * TicksPerSecond) % (1L << 40);
        }

        long Heard(int anchor, double timeS, Vec3 from) => Counter(anchor, timeS
            + (from.DistanceTo(Anchors[anchor].Position) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, NoiseM))
            / SpeedMPerS);

        var syncs =
            from n in Enumerable.Range(0, (int)(DurationS / 0.15))
            let timeS = n * 0.15
            let master = Master(timeS)
            from anchor in Enumerable.Range(0, Anchors.Length)
            where anchor != master
            select new Reception(timeS, Anchors[anchor].Id, ReceptionKind.Sync, Anchors[master].Id, n % 256,
                Heard(anchor, timeS, Anchors[master].Position), Counter(master, timeS));
        var blinks =
            from n in Enumerable.Range(0, (int)(DurationS / 0.1))
            let timeS = 0.02 + n * 0.1
            from anchor in Enumerable.Range(0, Anchors.Length)
            select new Reception(timeS, Anchors[anchor].Id, ReceptionKind.Blink, "tag", n % 256,
                Heard(anchor, timeS, Path(timeS)));
        return [.. syncs.Concat(blinks).OrderBy(report => report.HostTimeS)];
    }

    public (List<Fix> Fixes, EngineCounts Counts) Locate(IEnumerable<Reception> reports, EngineOptions options)
    {
        List<Fix> fixes = [];
        var engine = new PositioningEngine(Anchors, options, fixes.Add);
        foreach (var report in reports)
        {
            engine.Push(report);
        }

        engine.Flush();
        return (fixes, engine.Counts);
    }

    public double ErrorM(Fix fix) => fix.Position.DistanceTo(Path(fix.TimeS));

    public double RmsErrorM(IEnumerable<Fix> fixes) => Math.Sqrt(fixes.Average(fix => Math.Pow(ErrorM(fix), 2)));
}
