using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Designs;

/// <summary>Computes one part of a board from the values of all names, which <see cref="Scope.Evaluate"/> gives.</summary>
internal delegate T Recipe<out T>(double[] slots);

/// <summary>A design's names. Each has its slots in one array: the parameters first, then what is derived from them.</summary>
internal sealed class Scope
{
    public const int MaxListLength = 200;
    private const int MaxChain = 50;

    private readonly Dictionary<string, Formula> _names = new() { ["pi"] = Formula.Constant(Math.PI) };
    private readonly List<(Formula Formula, int FirstSlot)> _derivedInOrder = [];
    private readonly List<string> _resolving = [];
    private readonly TomlTable? _derived;
    private int _slotCount;

    public Scope(TomlTable? parameters, TomlTable? derived)
    {
        _derived = derived;
        foreach (var parameter in parameters?.Values ?? [])
        {
            CheckNewName(parameter);
            var start = parameter.AsTable()["start"];
            Allot(parameter.Key, start.IsArray ? Items(start).Count : null);
        }

        var definitions = derived?.Values ?? [];
        definitions.ToList().ForEach(CheckNewName);
        definitions.ToList().ForEach(definition => LookUp(definition.Key, definition));
    }

    public double[] Evaluate(IReadOnlyList<double> parameters)
    {
        double[] slots = [.. parameters, .. new double[_slotCount - parameters.Count]];
        foreach (var (formula, first) in _derivedInOrder)
        {
            for (int i = 0; i < (formula.Count ?? 1); i++)
            {
                slots[first + i] = formula.At(slots, i);
            }
        }

        return slots;
    }

    public Recipe<double> Number(TomlValue value)
    {
        var formula = CompileNumber(value);
        return slots => formula.At(slots, 0);
    }

    public Recipe<PointMm> Point(TomlValue value) => Point(value.AsArray(2)[0], value.AsArray(2)[1]);

    public Recipe<PointMm> Point(TomlValue x, TomlValue y)
    {
        var (xMm, yMm) = (Number(x), Number(y));
        return slots => new PointMm(xMm(slots), yMm(slots));
    }

    public (int Count, Recipe<double[]> Items) List(TomlValue value, int fewest)
    {
        var formula = Compile(value);
        return formula.Count is { } count && count >= fewest
            ? (count, slots => [.. Enumerable.Range(0, count).Select(i => formula.At(slots, i))])
            : throw value.Error($"'{value.Key}' must be a list of {fewest} or more numbers.", "Write one, or name one.");
    }

    private static IReadOnlyList<TomlValue> Items(TomlValue list) => list.AsArray() is { Count: >= 1 and <= MaxListLength } items
        ? items
        : throw list.Error($"'{list.Key}' has {list.AsArray().Count} items.", $"Give it from 1 to {MaxListLength}.");

    private Formula CompileNumber(TomlValue value) => !value.IsArray && Compile(value) is { Count: null } formula
        ? formula
        : throw value.Error($"'{value.Key}' has a list where one number belongs.", "Pick one item, as in knots[1].");

    private Formula Compile(TomlValue value)
    {
        if (value.IsArray)
        {
            Formula[] items = [.. Items(value).Select(CompileNumber)];
            return new Formula(items.Length, (slots, i) => items[i].At(slots, 0));
        }

        if (!value.IsString)
        {
            return Formula.Constant(value.AsNumber());
        }

        return new ExpressionCompiler(value, name => LookUp(name, value)).Compile().Map(x => double.IsFinite(x)
            ? x
            : throw value.Error(
                $"The expression \"{Spelling.Excerpt(value.AsString())}\" has no finite value.",
                "Look for a division by zero or the root of a negative number, and narrow the bounds that allow it."));
    }

    /// <summary>Compiles a derived name when it is first used, which puts each one after those that it needs.</summary>
    private Formula LookUp(string name, TomlValue user)
    {
        if (_names.TryGetValue(name, out var known))
        {
            return known;
        }

        var definition = _derived?.Find(name) ?? throw user.Error(
            $"The name '{name}' is not a parameter or a derived value.",
            Spelling.Suggest(name, _names.Keys.Union(_derived?.Values.Select(value => value.Key) ?? [])));
        if (_resolving.Contains(name))
        {
            string cycle = string.Join(" -> ", _resolving.SkipWhile(other => other != name).Append(name));
            throw definition.Error($"'{name}' depends on itself: {cycle}.", "Make one of them a number or a parameter.");
        }

        if (_resolving.Count == MaxChain)
        {
            throw definition.Error($"'{name}' ends a chain of over {MaxChain} names.", "Define each one before its use.");
        }

        _resolving.Add(name);
        var formula = Compile(definition);
        _resolving.Remove(name);
        _derivedInOrder.Add((formula, _slotCount));
        return Allot(name, formula.Count);
    }

    private Formula Allot(string name, int? count)
    {
        int first = _slotCount;
        _slotCount += count ?? 1;
        return _names[name] = new Formula(count, count is null ? (slots, _) => slots[first] : (slots, i) => slots[first + i]);
    }

    private void CheckNewName(TomlValue definition)
    {
        string name = definition.Key;
        if (name.Length == 0 || char.IsDigit(name[0]) || !name.All(c => char.IsLetterOrDigit(c) || c == '_'))
        {
            throw definition.Error($"'{Spelling.Excerpt(name)}' cannot be a name.", "Use a letter, then letters, digits and _.");
        }

        if (_names.ContainsKey(name))
        {
            throw definition.Error($"The name '{name}' is already in use.", "Rename it.");
        }
    }
}
