using System.Numerics;
using Rtls.Rf;
using Rtls.Rf.Circuits;
using Rtls.Rf.Goals;

namespace Rtls.Antennas.Circuits;

/// <summary>A figure of a circuit: the largest of several smooth terms. One that should be large has its terms negated.</summary>
/// <param name="Name">As in a design file.</param>
/// <param name="SweepHz">Where the terms need the response. Rising.</param>
internal abstract record CircuitMeasure(string Name, string Unit, double[] SweepHz)
{
    /// <summary>All that the goal names, single frequencies included.</summary>
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = [];

    /// <summary>Where the figure also holds between the frequencies of the sweep.</summary>
    public IReadOnlyList<FrequencyBand> Spans { get; init; } = [];

    /// <summary>In words, to begin a line.</summary>
    public abstract string Description { get; }

    public virtual bool LargerIsBetter => false;

    /// <summary>If so, terms come in pairs, real and imaginary part, and their magnitude counts.</summary>
    public virtual bool IsMagnitude => false;

    public abstract int TermCount { get; }

    /// <param name="response">Over rising frequencies, among which are all of <see cref="SweepHz"/>.</param>
    public abstract IEnumerable<double> Terms(CircuitResponse response);

    /// <summary>The largest term that a limit on the figure allows.</summary>
    public double TermFor(double figure) => IsMagnitude ? Physics.AmplitudeRatio(figure) : LargerIsBetter ? -figure : figure;

    public virtual double FigureOf(double largestTerm) =>
        IsMagnitude ? Physics.AmplitudeDb(largestTerm) : LargerIsBetter ? -largestTerm : largestTerm;

    public bool HoldsAt(double frequencyHz) => Spans.Any(span => span.Contains(frequencyHz));

    /// <summary>Over every frequency of the response that lies in a span, however dense they are.</summary>
    public double Figure(CircuitResponse response)
    {
        var inBand = response.Network.FrequenciesHz.Where(HoldsAt);
        var terms = (this with { SweepHz = [.. SweepHz.Union(inBand)] }).Terms(response);
        return FigureOf(IsMagnitude ? terms.Chunk(2).Max(s => double.Hypot(s[0], s[1])) : terms.Max());
    }

    protected string Over => FrequencyBand.Describe(Bands);

    protected IEnumerable<int> Places(CircuitResponse response)
    {
        double[] solvedHz = [.. response.Network.FrequenciesHz];
        return SweepHz.Select(hz => Array.BinarySearch(solvedHz, hz));
    }

    /// <summary>What leaves a port, counted from 0, when the first is driven.</summary>
    protected Complex[] Leaving(int port, CircuitResponse response) => Trace(new SParameter(port, 0), response);

    protected Complex[] Trace(SParameter parameter, CircuitResponse response) =>
        [.. Places(response).Select(n => response.Network.S[n][parameter.To, parameter.From])];
}

/// <summary>A figure of one S-parameter.</summary>
internal abstract record WaveMeasure(string Name, SParameter Parameter, double[] SweepHz) : CircuitMeasure(Name, "dB", SweepHz);

/// <summary>The most that leaves a port: a reflection, or the leak to one that should be isolated.</summary>
internal sealed record WorstWave(string Name, SParameter Parameter, double[] SweepHz) : WaveMeasure(Name, Parameter, SweepHz)
{
    public const string LeakKey = "worst_transmission_db";

    public override string Description => $"Worst {Parameter} {Over}";

    public override bool IsMagnitude => true;

    public override int TermCount => 2 * SweepHz.Length;

    public override IEnumerable<double> Terms(CircuitResponse response) =>
        Trace(Parameter, response).SelectMany(s => new[] { s.Real, s.Imaginary });
}

/// <summary>The least that leaves a port: a transmission, or the reflection in a band to be rejected.</summary>
internal sealed record LeastWave(string Name, SParameter Parameter, double[] SweepHz) : WaveMeasure(Name, Parameter, SweepHz)
{
    public const string TransmissionKey = "least_transmission_db";

    public override string Description => $"Least {Parameter} {Over}";

    public override bool LargerIsBetter => true;

    public override int TermCount => SweepHz.Length;

    public override IEnumerable<double> Terms(CircuitResponse response) =>
        Trace(Parameter, response).Select(s => -Physics.AmplitudeDb(s.Magnitude));
}

/// <summary>How far the powers at two ports are from equal.</summary>
internal sealed record SplitError(int One, int Other, double[] SweepHz) : CircuitMeasure(Key, "dB", SweepHz)
{
    public const string Key = "split_error_db";

    public override string Description => $"Difference of S{One + 1}1 and S{Other + 1}1 {Over}";

    public override int TermCount => 2 * SweepHz.Length;

    public override IEnumerable<double> Terms(CircuitResponse response) =>
        from pair in Leaving(One, response).Zip(Leaving(Other, response))
        let db = Physics.AmplitudeDb(pair.First.Magnitude) - Physics.AmplitudeDb(pair.Second.Magnitude)
        from term in new[] { db, -db }
        select term;
}

internal sealed record LeastEfficiency(double[] SweepHz) : CircuitMeasure(Key, "%", SweepHz)
{
    public const string Key = "least_efficiency_percent";

    public override string Description => $"Least efficiency {Over}";

    public override bool LargerIsBetter => true;

    public override int TermCount => SweepHz.Length;

    public override IEnumerable<double> Terms(CircuitResponse response) =>
        Places(response).Select(n => -100 * response.Efficiency[n]);

    public double MeanPercent(CircuitResponse response) => -Terms(response).Average();
}

/// <summary>
/// The widest band, symmetric about a centre, in which what leaves some ports stays below a level. Where even the centre
/// fails, the terms go on past zero with the excess, so that an optimizer still has a slope.
/// </summary>
internal sealed record Bandwidth(int[] Ports, double CentreHz, double LevelDb) : CircuitMeasure(
    Key, "MHz", [.. Enumerable.Range(-Steps, (2 * Steps) + 1).Select(n => CentreHz + (n * CentreHz / (2 * Steps)))])
{
    public const string Key = "least_bandwidth_mhz";

    // On each side, which reaches half of the centre frequency away.
    private const int Steps = 50;

    public override string Description => $"Band about {Frequency.Format(CentreHz)} with "
        + string.Join(" and ", Ports.Select(port => $"S{port + 1}1")) + FormattableString.Invariant($" below {LevelDb} dB");

    public override bool LargerIsBetter => true;

    public override int TermCount => 2 * Ports.Length;

    public override IEnumerable<double> Terms(CircuitResponse response) =>
        from port in Ports
        let excess = Leaving(port, response).Select(s => s.Magnitude - Physics.AmplitudeRatio(LevelDb)).ToArray()
        from outwards in new[] { excess[Steps..], [.. Enumerable.Reverse(excess[..(Steps + 1)])] }
        select -StepsWithin(outwards) * CentreHz / Steps / 1e6;

    public override double FigureOf(double largestTerm) => largestTerm < 0 ? -largestTerm : 0;

    private static double StepsWithin(double[] excess) => Array.FindIndex(excess, over => over > 0) switch
    {
        < 0 => Steps,
        0 => -2 * Steps * excess[0],
        var n => n - (excess[n] / (excess[n] - excess[n - 1])),
    };
}
