using System.CommandLine;
using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.Files;
using Rtls.Rf.Boards;
using Rtls.Workflows;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna new</c>.</summary>
internal sealed class AntennaNewCommand(Terminal terminal)
{
    private const string UsualTemplate = "spline-monopole";

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The design to create. Without it, the templates are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _template = new("--template")
    {
        Description = $"The design to start from. [default: {UsualTemplate}]",
        HelpName = "name",
    };
    private readonly Option<bool> _json = CommonOptions.Json();

    private static string[] Templates => StarterFiles.Templates;

    public static Command Create(Terminal terminal) => new AntennaNewCommand(terminal).Build();

    private static string TextOf(string template) => StarterFiles.Text(StarterFiles.TemplatePath(template));

    private static string Describe(string template)
    {
        if (CircuitDesign.ParseIfCircuit(TextOf(template), template) is { } circuit)
        {
            return $"{circuit.Name}: a circuit, {circuit.Parameters.Items.Count} parameters, {circuit.Band}";
        }

        var design = Design.Parse(TextOf(template), template);
        var (low, high) = Polygon.Bounds(design.Build(design.Start).Outline);
        return $"{design.Name}: {high.X - low.X:0.#} x {high.Y - low.Y:0.#} mm, {design.Parameters.Count} parameters"
            + (design.Band is null ? "" : $", {design.Band}");
    }

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "new", "Start a design from a template, or list the templates.",
            "rtls antenna new mine.toml --template disc-monopole")
        {
            _file, _template, _json,
        };
        command.SetAction(parsed =>
        {
            string? template = parsed.GetValue(_template);
            if (parsed.GetValue(_file) is { } path)
            {
                Copy(template ?? UsualTemplate, path, parsed.GetValue(_json));
            }
            else if (template is null)
            {
                List(parsed.GetValue(_json));
            }
            else
            {
                throw new InputException("The new design has no name.", "Give one, as in 'rtls antenna new mine.toml'.");
            }
        });
        return command;
    }

    private void List(bool asJson)
    {
        var templates = Templates.Select(name => new { Name = name, Description = Describe(name) }).ToList();
        if (asJson)
        {
            terminal.WriteJson(new { Templates = templates });
            return;
        }

        TextTable.PrintText(terminal.Out, templates.Select(template => new[] { template.Name, template.Description }));
        terminal.Error.WriteLine("Start from one with 'rtls antenna new mine.toml --template NAME'.");
    }

    private void Copy(string template, string path, bool asJson)
    {
        if (!Templates.Contains(template))
        {
            string remedy = Spelling.Suggest(template, Templates);
            throw new InputException($"There is no template '{Spelling.Excerpt(template)}'.", remedy);
        }

        if (!path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("A design is a TOML file.", "End its name in .toml, and choose with --template.", path);
        }

        AtomicFile.CheckWritable(path);
        if (Path.Exists(path))
        {
            throw new InputException("This file exists already.", "Choose another name, or remove it first.", path);
        }

        AtomicFile.Write(path, TextOf(template));
        if (asJson)
        {
            terminal.WriteJson(new { File = path, Template = template });
            return;
        }

        string next = CircuitDesign.ParseIfCircuit(TextOf(template), template) is null
            ? "draw it with 'rtls antenna show'"
            : "solve it with 'rtls antenna simulate'";
        terminal.Out.WriteLine($"Wrote {path} from {template}. Edit it, and {next}.");
    }
}
