using System.Numerics;
using Rtls.Fdtd.Analysis;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;
using static System.FormattableString;

namespace Rtls.Fdtd;

/// <param name="Derivatives">For each nudge, the derivative of every S-parameter.</param>
/// <param name="Steps">Summed over the ports' runs, as is <paramref name="Stepping"/>.</param>
/// <param name="Stepping">The time spent on time stepping alone.</param>
/// <param name="Converged">False if a run was cut short. The warnings then say so.</param>
internal sealed record Solution(
    Network Network,
    IReadOnlyList<Network> Derivatives,
    long Cells,
    int Steps,
    TimeSpan Stepping,
    bool Converged,
    IReadOnlyList<string> Warnings)
{
    internal (HuygensBox Box, Recording Recording)? Surface { private get; init; }

    /// <summary>The first port's far field, at frequencies within the sweep. The run must have recorded it.</summary>
    /// <param name="sphere">The directions, where fewer will do than resolve the whole pattern.</param>
    public FarField FarFieldAt(IReadOnlyList<double> frequenciesHz, CancellationToken cancellation, Sphere? sphere = null) =>
        Surface is var (box, recording)
            ? box.FarField(recording, frequenciesHz, sphere ?? box.SphereFor(frequenciesHz.Max()), cancellation)
            : throw new InvalidOperationException("The far field was not recorded.");
}

/// <summary>The field solver's entry point.</summary>
internal static class Solver
{
    public static Solution Solve(Board board, SolverOptions options, CancellationToken cancellation = default) =>
        Solve(Model.Of(board, options), options, cancellation);

    public static Solution Solve(Model model, SolverOptions options, CancellationToken cancellation = default)
    {
        var probes = new Probes();
        var sensitivities = new Sensitivities(model, options.Nudges, probes);

        // The box's samples take much memory, and only the first port's are used.
        var firstProbes = options.RecordFarField ? probes.Copy() : probes;
        var box = options.RecordFarField ? new HuygensBox(model, firstProbes) : null;

        var recordings = new Recording[model.Ports.Length];
        var stepping = TimeSpan.Zero;
        for (int port = 0; port < recordings.Length; port++)
        {
            using var run = new PortRun(model, port == 0 ? firstProbes : probes, port, options, cancellation);
            recordings[port] = run.Run();
            stepping += run.Elapsed;
        }

        return new Solution(
            new Network(options.FrequenciesHz, [.. options.FrequenciesHz.Select(hz => Scattering(recordings, hz))], Feed.Ohms),
            sensitivities.Derivatives(recordings, options.FrequenciesHz, cancellation),
            model.Grid.Cells,
            recordings.Sum(recording => recording.Steps),
            stepping,
            recordings.All(recording => recording.Unsettled is null),
            [.. model.Mesh.Warnings, .. CutShort(recordings)])
        {
            Surface = box is null ? null : (box, recordings[0]),
        };
    }

    private static Complex[,] Scattering(Recording[] recordings, double frequencyHz)
    {
        var s = new Complex[recordings.Length, recordings.Length];
        for (int from = 0; from < recordings.Length; from++)
        {
            foreach (var (to, value) in recordings[from].Scattering(Physics.WavenumberPerMm(frequencyHz), from).Index())
            {
                s[to, from] = value;
            }
        }

        return s;
    }

    private static IEnumerable<string> CutShort(Recording[] recordings) =>
        from run in recordings.Index()
        let change = run.Item.Unsettled
        where change is not null
        select $"The run of port {run.Index + 1} was cut short after {run.Item.Steps} steps, while "
            + (double.IsFinite(change.Value)
                ? Invariant($"its S-parameters still moved by {change:G2}")
                : "the board still held much of its energy")
            + ". Sharp resonances are not to be trusted; give the substrate its real loss tangent.";
}
