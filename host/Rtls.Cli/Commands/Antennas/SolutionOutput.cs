using Rtls.Fdtd;
using Rtls.Fdtd.Checks;
using Rtls.Rf;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;

namespace Rtls.Cli.Commands.Antennas;

/// <summary>The summary of one solver run, in words or as JSON.</summary>
internal static class SolutionOutput
{
    /// <summary>The reflection of -10 dB, by which a reader can judge an error.</summary>
    private static readonly double Matched = Physics.AmplitudeRatio(-10);

    public static void Print(Terminal terminal, Solution solution, RadiationSummary? radiation, MeshError? error, bool asJson)
    {
        var (best, worst) = Extremes(solution.Network);
        if (asJson)
        {
            terminal.WriteJson(new
            {
                solution.Cells,
                solution.Steps,
                Seconds = solution.Stepping.TotalSeconds,
                solution.Converged,
                BestS11Db = best.Db,
                BestS11Hz = best.Hz,
                WorstS11Db = worst.Db,
                WorstS11Hz = worst.Hz,
                PowerImbalance = solution.Imbalance,
                ErrorEstimate = error is null ? null : ToJson(error),
                Patterns = radiation?.Patterns.Select(p => new
                {
                    p.FrequencyHz,
                    p.PeakGainDbi,
                    p.TotalEfficiency,
                    p.RadiationEfficiency,
                    Resolved = p.Doubt.Value is null,
                }) ?? [],
                Channels = radiation?.Channels.Select(c => new
                {
                    Channel = c.Channel.Number,
                    c.HorizonDelaySpreadPs,
                    c.HorizonGainRippleDb,
                    c.HorizonLeastFidelity,
                }) ?? [],
                solution.Warnings,
                Simulated = true,
            });
            return;
        }

        terminal.Out.WriteLine(
            $"Simulated {solution.Cells:N0} cells for {solution.Steps:N0} steps in {solution.Stepping.TotalSeconds:F1} s.");
        terminal.Out.WriteLine($"S11: {Describe(solution.Network)}.");
        if (error is not null)
        {
            terminal.Out.WriteLine($"On the {error.OtherMesh.Name()} mesh: {Describe(error.Other)}.");
            terminal.Out.WriteLine(
                $"The mesh's error in any S-parameter is estimated at up to {error.Largest:F3}, near "
                + $"{Frequency.Format(error.LargestAtHz)}. That is {Physics.AmplitudeDb(1 + (error.Largest / Matched)):F1} dB "
                + "at -10 dB.");
        }

        foreach (var p in radiation?.Patterns ?? [])
        {
            terminal.Out.WriteLine($"{Frequency.Format(p.FrequencyHz)}: peak realized gain {p.PeakGainDbi:F1} dBi, "
                + $"efficiency {Percent(p.RadiationEfficiency)} with lossless copper, or {Percent(p.TotalEfficiency)} with "
                + (p.Doubt.Value is null ? "mismatch." : "mismatch. Not resolved: see the warning."));
        }

        foreach (var c in radiation?.Channels ?? [])
        {
            terminal.Out.WriteLine($"Channel {c.Channel.Number}, round the horizon: delay spans {c.HorizonDelaySpreadPs:F0} ps, "
                + $"gain {c.HorizonGainRippleDb:F1} dB; fidelity is at least {c.HorizonLeastFidelity:F3}.");
        }
    }

    private static object ToJson(MeshError error)
    {
        var (best, worst) = Extremes(error.Other);
        return new
        {
            error.Largest,
            error.LargestAtHz,
            OtherMesh = error.OtherMesh.Name(),
            OtherBestS11Db = best.Db,
            OtherBestS11Hz = best.Hz,
            OtherWorstS11Db = worst.Db,
        };
    }

    private static string Describe(Network network)
    {
        var (best, worst) = Extremes(network);
        return $"best {best.Db:F2} dB at {Frequency.Format(best.Hz)}, worst {worst.Db:F2} dB at {Frequency.Format(worst.Hz)}";
    }

    private static ((double Hz, double Db) Best, (double Hz, double Db) Worst) Extremes(Network network)
    {
        var s11 = network.FrequenciesHz.Zip(network.TraceDb(0, 0)).ToArray();
        return (s11.MinBy(point => point.Second), s11.MaxBy(point => point.Second));
    }

    // A poorly matched antenna's fraction of a percent should not read as nothing.
    private static string Percent(double share) => share < 0.1 ? $"{100 * share:G2} %" : $"{share:P0}";
}
