using System.Numerics;
using Rtls.Fdtd.Analysis;
using Rtls.Fdtd.Checks;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;
using static System.FormattableString;

namespace Rtls.Fdtd;

/// <summary>The field solver's entry point.</summary>
internal static class Solver
{
    public static Solution Solve(Board board, SolverOptions options, CancellationToken cancellation = default) =>
        Solve(Model.Of(board, options), options, cancellation);

    public static Solution Solve(Model model, SolverOptions options, CancellationToken cancellation = default)
    {
        var probes = new Probes();
        var sensitivities = new Sensitivities(model, options.Nudges, probes);

        // The far field's samples take much memory, and only the first port's are used.
        bool hasFarField =
            options.RecordFarField || (options.Audit && MemoryCheck.AffordsPowerBalance(model.Structure, model.Grid, options));
        var firstProbes = hasFarField ? probes.Copy() : probes;
        var (box, loss) = hasFarField ? (new HuygensBox(model, firstProbes), new SubstrateLoss(model, firstProbes)) : default;

        var recordings = new Recording[model.Ports.Length];
        var stepping = TimeSpan.Zero;
        for (int port = 0; port < recordings.Length; port++)
        {
            using var run = new PortRun(model, port == 0 ? firstProbes : probes, port, options, cancellation);
            recordings[port] = run.Run();
            stepping += run.Elapsed;
        }

        var emission = box is null ? null : new Emission(box, loss, recordings[0]);
        var solution = new Solution(
            new Network(options.FrequenciesHz, [.. options.FrequenciesHz.Select(hz => Scattering(recordings, hz))], Feed.Ohms),
            sensitivities.Derivatives(recordings, options.FrequenciesHz, cancellation),
            model.Grid.Cells,
            recordings.Sum(recording => recording.Steps),
            stepping,
            recordings.All(recording => recording.Unsettled is null),
            [.. model.Mesh.Warnings, .. CutShort(recordings)])
        { Emission = emission };
        return options.Audit ? Audited(solution, recordings, emission, options.Rules.Tolerance, cancellation) : solution;
    }

    private static Solution Audited(
        Solution solution, Recording[] recordings, Emission? emission, double tolerance, CancellationToken cancellation)
    {
        var (network, activity) = Passivity.Enforce(solution.Network, tolerance);
        (double Imbalance, string? Warning)? balance =
            emission is null ? null : PowerBalance.Check(emission, network, tolerance, cancellation);
        string?[] warnings = [SteppedOver.Check(recordings, network), activity, balance?.Warning];
        return solution with
        {
            Network = network,
            Imbalance = balance?.Imbalance,
            Warnings = [.. solution.Warnings, .. warnings.OfType<string>()],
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
