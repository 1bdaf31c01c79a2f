using Rtls.Antennas.Circuits;
using Rtls.Antennas.Goals;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Optimization;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Designs;

/// <summary>A design file: a board as a function of its parameters. It never changes, so threads can share it.</summary>
internal sealed class Design
{
    private const int Format = 1;

    private readonly ParameterTable _parameters;
    private readonly Recipe<Board> _board;

    private Design(string text, string path, TomlTable root)
    {
        FilePath = path;
        _parameters = new ParameterTable(text, root);
        _board = BoardRecipe.Read(root, _parameters.Scope);
        Name = root.Find("name")?.AsString() ?? Path.GetFileNameWithoutExtension(path);
        Goals = [.. root.Tables("goal").Select(table => DesignGoal.Read(table, root.Tables("port").Count))];
        Tolerances = Tolerances.Read(root.Find("tolerances")?.AsTable(), Goals);
        FrequencyBand[] bands = [.. Goals.SelectMany(goal => goal.Measure.Bands)];
        Band = bands.Length > 0 ? new FrequencyBand(bands.Min(band => band.LowHz), bands.Max(band => band.HighHz)) : null;
        Match = MatchOf([.. Goals.Select(goal => goal.Measure is PenalizedArea area ? area.Match : goal.Measure)]);
    }

    public string Name { get; }

    /// <summary>Names the design in errors.</summary>
    public string FilePath { get; }

    /// <summary>In the order of the file, with each list spread out. Every list of values follows this order.</summary>
    public IReadOnlyList<DesignParameter> Parameters => _parameters.Items;

    public Parameter[] Ranges => _parameters.Ranges;

    public IReadOnlyList<double> Start => _parameters.Start;

    public IReadOnlyList<IReadOnlyList<double>> Starts => _parameters.Starts;

    public IReadOnlyList<DesignGoal> Goals { get; }

    /// <summary>From the lowest to the highest frequency that a goal names, if one does.</summary>
    public FrequencyBand? Band { get; }

    /// <summary>The worst S11 wherever a goal asks for a match, or failing that wherever one names a frequency.</summary>
    public WorstS11 Match { get; }

    public Tolerances Tolerances { get; }

    /// <summary>Reads a design whose board at the start values passes <see cref="BoardCheck"/>.</summary>
    public static Design Load(string path) => Parse(TextFile.ReadAll(path, TomlFile.LimitMegabytes), path);

    /// <param name="path">Names the text in errors.</param>
    public static Design Parse(string text, string path)
    {
        var root = TomlFile.Parse(text, path);
        root.RequireFormat(Format);
        if (CircuitDesign.IsCircuit(root))
        {
            throw new InputException(
                "This is a circuit, which has a netlist and no copper.",
                "Give an antenna's design. 'rtls antenna simulate' and 'optimize' take circuits.",
                path);
        }

        root.AllowOnly(
            "format", "name", "connector", "parameters", "starts", "derived",
            "substrate", "outline", "top", "bottom", "port", "via", "goal",
            "etch", "tolerances");
        var design = new Design(text, path, root);
        var board = design.Build(design.Start);
        UnitCheck.Board(board.Outline.Select(corner => (corner.X, corner.Y)), path, root["outline"].Line);
        return BoardCheck.FindFault(board) is { } fault ? throw BoardRecipe.Locate(root, fault) : design;
    }

    /// <summary>The board at these values. Neither bounds nor board are checked, so a derivative can step anywhere.</summary>
    public Board Build(IReadOnlyList<double> values) => _board(_parameters.Slots(values));

    /// <summary>The same design at one of its <see cref="Starts"/>, counted from 1.</summary>
    public Design FromStart(int number) => Parse(_parameters.TextFromStart(number, FilePath), FilePath);

    /// <summary>The same design with a board's permittivity, loss and etch.</summary>
    public Design WithMaterialOf(Board board) => Parse(MaterialEdit.Apply(_parameters.Text, FilePath, board), FilePath);

    /// <summary>Writes the file again with these start values, held to their bounds. All other text stays as it was.</summary>
    public void Write(string path, IReadOnlyList<double> start) => _parameters.Write(path, start);

    private static WorstS11 MatchOf(GoalMeasure[] measures)
    {
        // A band that is to reflect is no place for a match, unless the design names no other.
        GoalMeasure[] passing = [.. measures.Where(m => m.Bands.Count > 0 && m is not LeastScattering { Parameter: (0, 0) })];
        return measures.OfType<WorstS11>().ToArray() switch
        {
            [] => WorstS11.Over([.. (passing.Length > 0 ? passing : measures).SelectMany(measure => measure.Bands)]),
            [var only] => only,
            var several => new([.. several.SelectMany(match => match.Bands)], [.. several.SelectMany(match => match.SweepHz)]),
        };
    }
}
