using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Rtls.Files;

namespace Rtls.External.Problems;

/// <summary>A text file in which <c>{{name}}</c> stands for a parameter's value. Every other byte stays as it is.</summary>
internal sealed partial class Template
{
    private readonly Encoding _encoding;
    private readonly string _text;
    private readonly List<string> _names;

    public Template(string path, ParameterSet parameters)
    {
        byte[] bytes = File.ReadAllBytes(path);

        // Latin-1 maps each byte to a character and back, which carries UTF-8 and every code page through unchanged.
        _encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.Latin1,
        };
        _text = _encoding.GetString(bytes);
        _names = [.. parameters.All.Select(parameter => parameter.Name)];
        if (!HasField(_text))
        {
            throw new InputException(
                "The template names no parameter.",
                $"Write {{{{{_names[0]}}}}} where its value goes, or list it in 'files'.", path);
        }

        if (Field().Matches(_text).FirstOrDefault(field => !_names.Contains(NameIn(field))) is { } unknown)
        {
            throw new InputException(
                $"There is no parameter '{Spelling.Excerpt(NameIn(unknown))}'.", Spelling.Suggest(NameIn(unknown), _names),
                path, _text.AsSpan(0, unknown.Index).Count('\n') + 1);
        }
    }

    public static bool HasField(string text) => Field().IsMatch(text);

    public byte[] Fill(double[] design) =>
        _encoding.GetBytes(Field().Replace(_text, f => Write(design[_names.IndexOf(NameIn(f))])));

    /// <summary>Every digit, and never a whole number's look, which some languages would divide as one.</summary>
    private static string Write(double value) => value.ToString("R", CultureInfo.InvariantCulture) is var text
        && text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0";

    private static string NameIn(Match field) => field.Groups[1].Value;

    [GeneratedRegex(@"\{\{ *([A-Za-z_][A-Za-z0-9_]*(?:\[[0-9]+\])?) *\}\}")]
    private static partial Regex Field();
}
