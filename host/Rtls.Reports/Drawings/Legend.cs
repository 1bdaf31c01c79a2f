namespace Rtls.Reports.Drawings;

/// <summary>The key to a drawing. It is HTML below the drawing, so that it wraps and never hides data.</summary>
internal sealed class Legend
{
    private const int Colours = 4;

    private readonly List<Markup> _entries = [];

    /// <summary>The style of a series: orange, blue, green, purple. Put the baseline first and the result second.</summary>
    public static string Style(string kind, int series) => $"{kind} s{series % Colours}";

    public static Markup Stroke(string style) => Markup.Of($"<path class='{style}' d='M-9 0h18'/>");

    public static Markup Dot(string style) => Markup.Of($"<path class='{style}' d='M0 0h.01'/>");

    public static Markup Patch(string style) => Markup.Of($"<path class='{style}' d='M-9-6h18v12h-18z'/>");

    /// <param name="sample">Drawn in pixels about the origin.</param>
    public void Add(string name, Markup sample) => _entries.Add(
        Markup.Of($"<li><svg width='18' height='12' viewBox='-9 -6 18 12' aria-hidden='true'>{sample}</svg>{name}</li>"));

    public Markup Render() => Markup.Of($"<ul class='legend'>{_entries}</ul>");
}
