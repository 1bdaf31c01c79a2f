using Rtls.Rf.Boards;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// What a fit estimates, in the order of its vectors: the materials, the law of dispersion, and a launch for each port.
/// What is believed of each beforehand is loose enough to matter only where the measurement says nothing.
/// </summary>
internal sealed class Unknowns
{
    /// <summary>These come first, and only they need the solver.</summary>
    public const int Materials = 3;

    /// <summary>0 for the solver's one relaxation, and 1 for a loss tangent that is the same at all frequencies.</summary>
    public const int Dispersion = 3;

    // It reflects a fifth of the wave at 10 GHz, as a mediocre launch does.
    private const double StrayPf = 0.12;

    // Those without a name are fitted only so that they are not taken for the board, and are not reported.
    private static readonly (string? Name, double Spread)[] OfLaunch =
    [
        ("delay_ps", 1e5), ("series_nh", 0.3), ("shunt_pf", StrayPf),

        // The loss of an SMA connector at 10 GHz, in dB.
        (null, 0.1),
    ];

    private readonly Board _nominal;
    private readonly int _neighbours;

    /// <param name="hasLongLaunches">Whether each launch has further strays beside its joint.</param>
    public Unknowns(Board nominal, int ports, bool hasLongLaunches = false)
    {
        (_nominal, Ports, _neighbours) = (nominal, ports, hasLongLaunches ? Launch.Neighbours : 0);
        (string? Name, double Expected, double Spread)[] all =
        [
            ("eps_r", nominal.Substrate.EpsR, 0.2 * nominal.Substrate.EpsR),
            ("tan_delta", nominal.Substrate.TanDelta, 0.02),
            ("etch_mm", nominal.EtchMm, 0.06),
            (null, 0.5, 0.5),
            .. from port in Enumerable.Range(0, ports)
               from part in OfLaunch.Concat(Enumerable.Repeat<(string? Name, double Spread)>((null, StrayPf), _neighbours))
               select (port == 0 || part.Name is null ? part.Name : $"port{port + 1}_{part.Name}", 0.0, part.Spread),
        ];
        Names = [.. all.Select(unknown => unknown.Name)];
        Expected = Vector.Build.DenseOfEnumerable(all.Select(unknown => unknown.Expected));
        Spread = Vector.Build.DenseOfEnumerable(all.Select(unknown => unknown.Spread));
    }

    public int Ports { get; }

    public int Count => Names.Count;

    public IReadOnlyList<string?> Names { get; }

    public Vector Expected { get; }

    public Vector Spread { get; }

    /// <summary>With materials that the solver takes.</summary>
    public static Vector Bounded(Vector x)
    {
        var bounded = x.Clone();
        (bounded[0], bounded[1], bounded[2]) =
            (Math.Max(x[0], 1), Math.Clamp(x[1], 0, 0.2), Math.Clamp(x[2], -BoardJson.MostEtchMm, BoardJson.MostEtchMm));
        return bounded;
    }

    public Unknowns WithLongLaunches() => new(_nominal, Ports, hasLongLaunches: true);

    public int DelayOf(int port) => Dispersion + 1 + (port * (OfLaunch.Length + _neighbours));

    public Launch LaunchAt(Vector x, int port)
    {
        int first = DelayOf(port);
        return new Launch(x[first], x[first + 1], x[first + 2], x[first + 3])
        {
            NeighboursPf = _neighbours > 0 ? x.SubVector(first + OfLaunch.Length, _neighbours).ToArray() : null,
        };
    }

    /// <summary>From what is expected, in spreads.</summary>
    public Vector Departure(Vector x) => (x - Expected).PointwiseDivide(Spread);

    /// <param name="step">In spreads.</param>
    public Vector Moved(Vector x, Vector step) => Bounded(x + step.PointwiseMultiply(Spread));

    public Board BoardAt(Vector x) =>
        _nominal with { Substrate = _nominal.Substrate with { EpsR = x[0], TanDelta = x[1] }, EtchMm = x[2] };
}
