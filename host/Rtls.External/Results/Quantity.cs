namespace Rtls.External.Results;

/// <summary>Something that a simulator reports: an S-parameter, or any real column of a table.</summary>
/// <param name="Name">In lower case, such as <c>s21</c> or <c>gain_dbi</c>.</param>
/// <param name="Ports">From 1; null unless it is an S-parameter.</param>
internal sealed record Quantity(string Name, (int To, int From)? Ports)
{
    public static Quantity Scattering(int to, int from) =>
        new(to < 10 && from < 10 ? $"s{to}{from}" : $"s{to}_{from}", (to, from));
}
