using Rtls.Files;

namespace Rtls.Rf.Networks;

/// <summary>Joins a file's lines of numbers into one record for each frequency.</summary>
internal sealed record TouchstoneRecords(int Ports, List<NumberRow> Data, List<NumberRow> Noise)
{
    private const int NoiseLength = 5;
    private const string CutShort = "The file may be cut short: copy or export it again.";

    public static TouchstoneRecords Of(TouchstoneSections file, string path)
    {
        if (file.Data.Count == 0)
        {
            throw new InputException("The file holds no network data.", "Check that it is a whole Touchstone file.");
        }

        var records = file.Version == 1 ? Version1(file.Data, TouchstoneName.Ports(path)) : Version2(file);
        if (records.Noise.FirstOrDefault(row => row.Values.Count != NoiseLength || !row.Values.All(double.IsFinite)) is { } bad)
        {
            throw bad.Error($"A line of noise data needs {NoiseLength} finite numbers.", CutShort);
        }

        return records;
    }

    // A frequency and whole pairs make an odd count, so the layout shows the number of ports even under a wrong name.
    private static TouchstoneRecords Version1(List<NumberRow> rows, int? namedPorts)
    {
        var records = Join(rows, (_, next) => next.Values.Count % 2 == 0);
        int count = records[0].Values.Count, shown = (int)Math.Sqrt(count / 2), ports = namedPorts ?? Math.Max(shown, 1);
        if (shown != ports && records.Count > 1 && records.Take(2).All(record => record.Values.Count == Length(shown, "Full")))
        {
            throw records[0].Error(
                $"The name says {ports}-port data, but this is {shown}-port data.", $"End the name in .s{shown}p.");
        }

        // Noise data follows a two-port's, and shows itself by a frequency that does not rise.
        bool StartsNoise(int n) => records[n].Values[0] <= records[n - 1].Values[0] && records[n].Values.Count == NoiseLength;
        int end = Enumerable.Range(1, ports == 2 ? records.Count - 1 : 0).FirstOrDefault(StartsNoise, records.Count);
        CheckLengths(records[..end], ports, "Full");
        return new TouchstoneRecords(ports, records[..end], records[end..]);
    }

    private static TouchstoneRecords Version2(TouchstoneSections file)
    {
        int ports = file.Ports ?? throw new InputException("The file has no [Number of Ports].", "Add it after the option line.");
        var records = Join(file.Data, (record, _) => record.Values.Count < Length(ports, file.MatrixFormat));
        CheckLengths(records, ports, file.MatrixFormat);
        CheckCount("Number of Frequencies", file.Frequencies, records);
        CheckCount("Number of Noise Frequencies", file.NoiseFrequencies, file.Noise);
        return new TouchstoneRecords(ports, records, file.Noise);
    }

    private static long Length(long ports, string matrixFormat) => 1 + (ports * (matrixFormat == "Full" ? 2 * ports : ports + 1));

    private static List<NumberRow> Join(List<NumberRow> rows, Func<NumberRow, NumberRow, bool> continues)
    {
        List<NumberRow> records = [];
        foreach (var row in rows)
        {
            if (records.Count == 0 || !continues(records[^1], row))
            {
                records.Add(new NumberRow(row.Line, []));
            }

            records[^1].Values.AddRange(row.Values);
        }

        return records;
    }

    private static void CheckLengths(List<NumberRow> records, int ports, string matrixFormat)
    {
        long length = Length(ports, matrixFormat);
        if (records.FirstOrDefault(record => record.Values.Count != length) is { } bad)
        {
            throw bad.Error(
                $"A frequency of {ports}-port data takes {length} numbers, but the lines from here give {bad.Values.Count}.",
                records.IndexOf(bad) >= records.Count - 2 ? CutShort : "Look for a missing or extra number here or just below.");
        }
    }

    private static void CheckCount(string keyword, int? promised, List<NumberRow> records)
    {
        if (promised is not null && promised != records.Count)
        {
            throw new InputException(
                $"[{keyword}] is {promised}, but the file holds {records.Count}.",
                promised > records.Count ? CutShort : "Correct the number.",
                line: records.LastOrDefault()?.Line);
        }
    }
}
