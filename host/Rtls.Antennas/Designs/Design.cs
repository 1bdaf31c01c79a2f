using System.Globalization;
using System.Text;
using Rtls.Antennas.Goals;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Designs;

/// <summary>A design file: a board as a function of its parameters. It never changes, so threads can share it.</summary>
internal sealed class Design
{
    private const int Format = 1;
    private const int MaxParameters = 1000;

    private readonly string _text;
    private readonly Range[] _startSpans;
    private readonly Scope _scope;
    private readonly Recipe<Board> _board;

    private Design(string text, string path, TomlTable root)
    {
        var parameters = root.Find("parameters")?.AsTable();
        var entries = (parameters?.Values ?? []).SelectMany(DesignParameter.Read).ToArray();
        if (entries.Length > MaxParameters)
        {
            throw parameters!.Error($"There are over {MaxParameters} parameters.", "Move the fixed ones to [derived].");
        }

        (_text, FilePath) = (text, path);
        _startSpans = [.. entries.Select(entry => entry.StartSpan)];
        _scope = new Scope(parameters, root.Find("derived")?.AsTable());
        _board = BoardRecipe.Read(root, _scope);
        Name = root.Find("name")?.AsString() ?? Path.GetFileNameWithoutExtension(path);
        Parameters = [.. entries.Select(entry => entry.Parameter)];
        Start = [.. Parameters.Select(parameter => parameter.Start)];
        Goals = [.. root.Tables("goal").Select(DesignGoal.Read)];
        Tolerances = Tolerances.Read(root.Find("tolerances")?.AsTable());
        FrequencyBand[] bands = [.. Goals.SelectMany(goal => goal.Measure.Bands)];
        Band = bands.Length > 0 ? new FrequencyBand(bands.Min(band => band.LowHz), bands.Max(band => band.HighHz)) : null;
        var measures = Goals.Select(goal => goal.Measure is PenalizedArea area ? area.Match : goal.Measure);
        Match = measures.OfType<WorstS11>().ToArray() switch
        {
            [] => new WorstS11(bands),
            [var only] => only,
            var several => new WorstS11([.. several.SelectMany(match => match.Bands)]),
        };
    }

    public string Name { get; }

    /// <summary>Names the design in errors.</summary>
    public string FilePath { get; }

    /// <summary>In the order of the file, with each list spread out. Every list of values follows this order.</summary>
    public IReadOnlyList<DesignParameter> Parameters { get; }

    public IReadOnlyList<double> Start { get; }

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
        root.AllowOnly(
            "format", "name", "connector", "parameters", "derived",
            "substrate", "outline", "top", "bottom", "port", "via", "goal",
            "etch", "tolerances");
        var design = new Design(text, path, root);
        return BoardCheck.FindFault(design.Build(design.Start)) is { } fault ? throw BoardRecipe.Locate(root, fault) : design;
    }

    /// <summary>The board at these values. Neither bounds nor board are checked, so a derivative can step anywhere.</summary>
    public Board Build(IReadOnlyList<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Count, Parameters.Count);
        return _board(_scope.Evaluate(values));
    }

    /// <summary>The same design with a board's permittivity, loss and etch.</summary>
    public Design WithMaterialOf(Board board) => Parse(MaterialEdit.Apply(_text, FilePath, board), FilePath);

    /// <summary>Writes the file again with these start values, held to their bounds. All other text stays as it was.</summary>
    public void Write(string path, IReadOnlyList<double> start)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Count, Parameters.Count);
        var text = new StringBuilder(_text);

        // From the end, so that the places still to be edited do not move.
        foreach (var (i, span) in _startSpans.Index().OrderByDescending(entry => entry.Item.Start.Value))
        {
            double value = Math.Clamp(start[i], Parameters[i].Min, Parameters[i].Max);
            if (value != Start[i])
            {
                var (offset, length) = span.GetOffsetAndLength(_text.Length);
                text.Remove(offset, length).Insert(offset, value.ToString(CultureInfo.InvariantCulture));
            }
        }

        AtomicFile.Write(path, text.ToString());
    }
}
