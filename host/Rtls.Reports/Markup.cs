using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Rtls.Reports;

/// <summary>
/// HTML or SVG. It is made only from an interpolated string, whose literal parts are trusted and whose text holes are escaped,
/// so users' text cannot become markup.
/// </summary>
internal sealed class Markup
{
    private readonly string _html;

    private Markup(string html) => _html = html;

    public static Markup Of(Template template) => new(template.ToString());

    public override string ToString() => _html;

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _html = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => _html.Append(literal);

        public void AppendFormatted(string? text) => _html.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number, string format = "0.###") =>
            AppendFormatted(number.ToString(format, CultureInfo.InvariantCulture));

        public void AppendFormatted(Markup? markup) => _html.Append(markup?._html);

        public void AppendFormatted(IEnumerable<Markup> parts) => _html.AppendJoin("", parts);

        public override string ToString() => _html.ToString();
    }
}
