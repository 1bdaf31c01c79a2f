using Rtls.Rf.Goals;

namespace Rtls.External.Results;

/// <summary>Something that a simulator reports: an S-parameter, or any real column of a table.</summary>
/// <param name="Name">In lower case, such as <c>s21</c> or <c>gain_dbi</c>.</param>
/// <param name="Ports">Null unless it is an S-parameter.</param>
internal sealed record Quantity(string Name, SParameter? Ports)
{
    public static Quantity Scattering(SParameter ports) => new(ports.ToString().ToLowerInvariant(), ports);
}
