namespace Rtls.Reports;

/// <summary>The parts of a section.</summary>
internal static class Block
{
    public static Markup Paragraph(string text) => Markup.Of($"<p>{text}</p>\n");

    public static Markup Figure(Markup drawing, string caption) =>
        Markup.Of($"<figure>{drawing}<figcaption>{caption}</figcaption></figure>\n");

    /// <summary>Next to each other where there is room, and stacked on a phone.</summary>
    public static Markup SideBySide(params IEnumerable<Markup> blocks) => Markup.Of($"<div class='row'>{blocks}</div>\n");

    /// <summary>The first cell of a row names it. The others are aligned as numbers.</summary>
    public static Markup Table(
        string caption, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows) => Markup.Of($"""
        <div class="table"><table><caption>{caption}</caption>
        <thead><tr>{header.Select(cell => Markup.Of($"<th scope='col'>{cell}</th>"))}</tr></thead>
        <tbody>{rows.Select(Row)}</tbody>
        </table></div>

        """);

    private static Markup Row(IReadOnlyList<string> cells) =>
        Markup.Of($"<tr><th scope='row'>{cells[0]}</th>{cells.Skip(1).Select(cell => Markup.Of($"<td>{cell}</td>"))}</tr>\n");
}
