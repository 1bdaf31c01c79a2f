using Rtls.External.Problems;
using Rtls.Files;
using Rtls.Rf;
using Rtls.Rf.Goals;
using Rtls.Rf.Networks;

namespace Rtls.External.Results;

/// <summary>Takes what the goals need from a run's result files.</summary>
internal sealed class ResultReader(ProblemFile problem)
{
    /// <summary>Each quantity once, with the frequencies that it must span if any goal names some.</summary>
    private readonly List<Need> _needs =
    [
        .. from need in problem.Goals.Select(goal => (goal.Quantity, goal.Bands))
               .Concat(problem.Resonances is { } dips ? [(Quantity.Scattering(SParameter.S11), [dips.Sweep])] : [])
           group need.Bands by need.Quantity into bands
           let ends = bands.SelectMany(list => list).SelectMany(band => new[] { band.LowHz, band.HighHz }).ToList()
           select new Need(bands.Key, ends.Count > 0 ? FrequencyBand.Around(ends) : null, bands.Any(list => list.Count == 0)),
    ];

    public static bool IsTouchstone(string path) => TouchstoneName.IsVersion2(path) || TouchstoneName.Ports(path) is not null;

    public static bool CanRead(string path) =>
        IsTouchstone(path) || Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".json" or ".xlsx" or ".xls";

    /// <exception cref="InputException">A file is missing or malformed, or lacks what a goal needs.</exception>
    public Dictionary<string, Curve> Read(string runFolder)
    {
        var files = problem.Simulator.Results.Select(name => (Name: name, Find: Open(runFolder, name))).ToList();
        return _needs.ToDictionary(need => need.Quantity.Name, need =>
            files.Select(file => file.Find(need.Quantity) is { } curve ? Check(curve, need, file.Name) : null)
                .FirstOrDefault(curve => curve is not null)
            ?? throw new InputException(
                $"There is no {need.Quantity.Name} in {string.Join(" or ", problem.Simulator.Results)}.",
                need.Quantity.Ports is null
                    ? "Write it as a column or key of that name."
                    : $"Check the ports. A table needs {need.Quantity.Name}_re and _im, or {need.Quantity.Name}_db."));
    }

    private static Func<Quantity, Curve?> Open(string runFolder, string name)
    {
        string path = Path.Combine(runFolder, name);
        if (!File.Exists(path))
        {
            throw new InputException($"The command wrote no {name}.", "It must write that in the folder where it starts.");
        }

        if (!IsTouchstone(name))
        {
            return new ResultTable(path).Find;
        }

        var network = TouchstoneReader.Read(path).Network;
        return quantity => quantity.Ports is var (to, from) && Math.Max(to, from) < network.Ports
            ? Curve.Of(network.Trace(to, from)) with { Hz = [.. network.FrequenciesHz] }
            : null;
    }

    private static Curve Check(Curve curve, Need need, string file)
    {
        var (quantity, span, isWhole) = need;
        curve = span is null ? curve with { Hz = null } : CheckSweep(curve, span, $"{quantity.Name} in {file}");
        curve = span is null || isWhole ? curve : curve.Around(span);
        return curve.Re.Length > 0 && curve.Re.Concat(curve.Im ?? []).Concat(curve.Hz ?? []).All(double.IsFinite)
            ? curve
            : throw new InputException($"{quantity.Name} in {file} is empty or not finite.", "Check the model.");
    }

    private static Curve CheckSweep(Curve curve, FrequencyBand span, string what)
    {
        if (curve.Hz is not [_, ..] hz || hz.Length != curve.Re.Length
            || hz.Zip(hz.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw new InputException(
                $"{what} has no rising frequency for each value.",
                "Give frequency_hz, frequency_mhz or frequency_ghz beside it.");
        }

        return curve.Covers(span)
            ? curve
            : throw new InputException($"{what} spans {FrequencyBand.Around(hz)}, but {span} is needed.", "Widen the sweep.");
    }

    /// <param name="IsWhole">Whether a goal names no frequencies, so that the values beyond the span count too.</param>
    private sealed record Need(Quantity Quantity, FrequencyBand? Span, bool IsWhole);
}
