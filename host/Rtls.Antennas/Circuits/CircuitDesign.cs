using Rtls.Antennas.Designs;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Circuits;

namespace Rtls.Antennas.Circuits;

/// <summary>A design file with a netlist in place of copper. It never changes, so threads can share it.</summary>
internal sealed class CircuitDesign
{
    private const int Format = 1;

    private readonly Recipe<Circuit> _circuit;
    private readonly List<string> _warnings = [];

    private CircuitDesign(string text, string path, TomlTable root)
    {
        root.RequireFormat(Format);
        root["kind"].AsChoice("circuit");
        root.AllowOnly(["format", "kind", "name", "parameters", "starts", "derived", "goal", .. Netlist.Keys]);
        FilePath = path;
        Name = root.Find("name")?.AsString() ?? Path.GetFileNameWithoutExtension(path);
        Parameters = new ParameterTable(text, root);
        _circuit = Netlist.Read(root, Parameters.Scope);
        AtStart = Build(Parameters.Start);
        Goals = [.. root.Tables("goal").Select(table => CircuitGoal.Read(table, AtStart, _warnings.Add))];
        double[] frequenciesHz = [.. Goals.SelectMany(goal => goal.Measure.SweepHz)];
        Band = frequenciesHz.Length > 0 ? FrequencyBand.Around(frequenciesHz) : null;
    }

    public string Name { get; }

    /// <summary>Names the design in errors.</summary>
    public string FilePath { get; }

    public ParameterTable Parameters { get; }

    public Circuit AtStart { get; }

    public IReadOnlyList<CircuitGoal> Goals { get; }

    /// <summary>About keys of the goals that have no effect.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>From the lowest to the highest frequency that a goal looks at, if there is a goal.</summary>
    public FrequencyBand? Band { get; }

    /// <summary>Null if the file is an antenna's design or a board.json.</summary>
    public static CircuitDesign? LoadIfCircuit(string path) =>
        TextFile.ReadAll(path, BoardJson.LimitMegabytes) is var text && AntennaFile.IsBoardJson(text, path)
            ? null
            : ParseIfCircuit(text, path);

    /// <param name="path">Names the text in errors.</param>
    public static CircuitDesign? ParseIfCircuit(string text, string path) =>
        TomlFile.Parse(text, path) is var root && IsCircuit(root) ? new CircuitDesign(text, path, root) : null;

    /// <summary>An antenna has none of these keys, so a circuit that lacks its <c>kind</c> is told just that.</summary>
    public static bool IsCircuit(TomlTable root) => root.Values.Any(value => value.Key is "kind" or "line" or "stub" or "diode");

    /// <summary>The same circuit at one of the starts that its file lists, counted from 1.</summary>
    public CircuitDesign FromStart(int number) => ParseIfCircuit(Parameters.TextFromStart(number, FilePath), FilePath)!;

    /// <exception cref="InputException">A part's value is out of range at these values.</exception>
    public Circuit Build(IReadOnlyList<double> values) => _circuit(Parameters.Slots(values));
}
