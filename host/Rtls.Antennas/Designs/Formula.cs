namespace Rtls.Antennas.Designs;

/// <summary>A compiled number or list of numbers. It keeps no state, so threads can share it.</summary>
/// <param name="Count">The list's length; null for a single number, which gives the same value for any index.</param>
/// <param name="At">Takes the values of all names, from <see cref="Scope.Evaluate"/>, and an index into the list.</param>
internal sealed record Formula(int? Count, Func<double[], int, double> At)
{
    public static Formula Constant(double value) => new(null, (_, _) => value);

    public Formula Map(Func<double, double> function) => new(Count, (slots, i) => function(At(slots, i)));
}
