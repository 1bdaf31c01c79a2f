using System.Numerics;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Goals;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Fitting;

/// <summary>Finds the traces that a fit can use in a Touchstone file or a table, and says what it had to assume.</summary>
internal sealed class MeasurementFile(string path, int boardPorts)
{
    // Phases that agree this well, in radians, were filled in and not measured. It allows for values of four digits.
    private const double SamePhase = 0.005;

    // No passive board has more gain than this on average, however rough the calibration.
    private const double MostMeanDb = 0.2;

    private readonly List<string> _warnings = [];

    /// <summary>At all of the file's frequencies, in its order.</summary>
    public static Measurement Read(string path, int boardPorts) => new MeasurementFile(path, boardPorts).Read();

    // Analysers that drive one port only fill the other's columns with zeros, or with some other constant.
    private static bool IsMeasured(MeasuredTrace trace) =>
        trace.Values.Length == 1 || trace.Values.Any(value => value != trace.Values[0]);

    private static MeasuredTrace TraceOf(SParameter parameter, Complex[] values)
    {
        var largest = values.MaxBy(value => value.Magnitude);
        return values.Any(value => value != 0 && Math.Abs((value / largest).Phase) > SamePhase)
            ? new MeasuredTrace(parameter, values)
            : new MeasuredTrace(parameter, [.. values.Select(value => (Complex)value.Magnitude)], HasPhase: false);
    }

    private Measurement Read()
    {
        string extension = Path.GetExtension(TableFile.Split(path).File).ToLowerInvariant();
        bool isTable = extension is ".csv" or ".tsv" or ".xlsx" or ".xls"
            || (extension is ".txt" or ".dat" && SweepTable.Open(path) is not null);
        var (hz, found) = isTable ? FromTable() : FromTouchstone();
        var traces = OnBoard([.. found.Where(IsMeasured)]);
        if (traces.Where(trace => !trace.HasPhase).Select(trace => trace.Parameter).ToList() is [_, ..] bare)
        {
            Warn($"There is no phase for {string.Join(", ", bare)}, so only magnitudes are fitted there."
                + (bare.Count < traces.Count ? "" : " The delay cannot be determined, and the rest is less sure."));
        }

        return new Measurement(hz, traces, _warnings);
    }

    private (double[] Hz, List<MeasuredTrace> Traces) FromTouchstone()
    {
        var file = TouchstoneReader.Read(path);
        _warnings.AddRange(file.Warnings);
        var (network, ports) = (file.Network, Enumerable.Range(0, file.Network.Ports));
        var traces = ports.SelectMany(from => ports.Select(to => TraceOf(new SParameter(to, from), network.Trace(to, from))))
            .Where(IsMeasured).ToList();
        if (network.PortOhms.All(ohms => ohms == Feed.Ohms))
        {
            return ([.. network.FrequenciesHz], traces.ConvertAll(trace => Passive(trace, isInDb: false)));
        }

        var renormalized = traces.TrueForAll(trace => trace.HasPhase)
            ? network.Renormalized(Feed.Ohms)
            : throw new InputException(
                "Magnitudes with no phase cannot be converted to 50 ohms.", "Measure at 50 ohms, or save the phase too.", path);
        return ([.. network.FrequenciesHz],
            traces.ConvertAll(trace => trace with { Values = renormalized.Trace(trace.Parameter.To, trace.Parameter.From) }));
    }

    private (double[] Hz, List<MeasuredTrace> Traces) FromTable()
    {
        var table = SweepTable.Require(path);
        double[] hz = table.RequireFrequenciesHz();
        List<MeasuredTrace> traces = [];
        foreach (var parameter in table.Parameters)
        {
            var (values, isInDb) = table.RequireTrace(parameter);
            traces.Add(Passive(TraceOf(parameter, values), isInDb));
        }

        _warnings.AddRange(table.Doubts);
        return (hz, traces);
    }

    // People say return loss for S11 in dB and the other way round, but a passive board leaves no doubt of the sign.
    private MeasuredTrace Passive(MeasuredTrace trace, bool isInDb)
    {
        if (!IsMeasured(trace) || trace.Values.Average(value => Physics.AmplitudeDb(value.Magnitude)) <= MostMeanDb)
        {
            return trace;
        }

        if (!isInDb)
        {
            throw new InputException(
                $"{trace.Parameter} is mostly above 1, which no passive board gives.",
                "If it is a return loss or a VSWR, save it in a CSV column of that name. Otherwise check the calibration.",
                path);
        }

        Warn($"As it is named, {trace.Parameter} would have gain, so its decibels are taken with the other sign.");
        return trace with { Values = [.. trace.Values.Select(value => 1 / Complex.Conjugate(value))] };
    }

    private List<MeasuredTrace> OnBoard(List<MeasuredTrace> all)
    {
        var beyond = all.FindAll(trace => Math.Max(trace.Parameter.To, trace.Parameter.From) >= boardPorts);
        var traces = all.Except(beyond).ToList();
        string has = boardPorts == 1 ? "The board has one port" : $"The board has {boardPorts} ports";
        if (traces.Count == 0)
        {
            throw beyond.Count == 0
                ? new InputException("No S-parameter in it changes with frequency.", "Check that it is the right file.", path)
                : new InputException(
                    $"{has}, but the file holds only {Listed(beyond)}.", "Number the file's ports as the board's.", path);
        }

        if (beyond.Count > 0)
        {
            Warn($"{has}, so the fit leaves out {Listed(beyond)}. Check that the file numbers its ports as the board does.");
        }

        int measuredPorts = traces.SelectMany(trace => new[] { trace.Parameter.To, trace.Parameter.From }).Distinct().Count();
        if (measuredPorts < boardPorts)
        {
            Warn($"{has}, and the file covers {measuredPorts}. The others are taken to have ended in 50 ohms.");
        }

        // A board is reciprocal, so S12 is no fresh evidence beside S21. Nor is an S22 that was copied from S11.
        bool Repeats(MeasuredTrace trace, MeasuredTrace earlier) =>
            earlier.Parameter == new SParameter(trace.Parameter.From, trace.Parameter.To)
            || earlier.Values.AsSpan().SequenceEqual(trace.Values);
        traces = [.. traces.OrderBy(trace => trace.Parameter.From).ThenBy(trace => trace.Parameter.To)];
        return [.. traces.Where((trace, n) => !traces.Take(n).Any(earlier => Repeats(trace, earlier)))];

        static string Listed(List<MeasuredTrace> some) => Spelling.Excerpt(string.Join(", ", some.Select(t => t.Parameter)));
    }

    private void Warn(string text) => _warnings.Add($"{path}: {text}");
}
