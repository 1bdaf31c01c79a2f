using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Rf.Boards;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Goals;

/// <summary>What goals are measured on: a board and what the solver found for it.</summary>
/// <param name="FrequenciesHz">Rising.</param>
/// <param name="FarField">Null if no goal needs one.</param>
internal sealed record Outcome(Board Board, double[] FrequenciesHz, Complex[] S11, FarField? FarField = null)
{
    // Several measures ask for the same board's copper, once for every parameter.
    private static readonly ConditionalWeakTable<Board, Region[]> Merged = [];

    /// <summary>Both layers as drawn.</summary>
    public IReadOnlyList<Region> Copper => Merged.GetValue(Board, static board =>
    {
        var (_, top, bottom) = board.Merged();
        return [top, bottom];
    });

    /// <summary>S11 at a frequency that the solver was asked for.</summary>
    public Complex At(double frequencyHz) => S11[Array.BinarySearch(FrequenciesHz, frequencyHz)];

    /// <summary>The outcome to first order, a step along a derivative of S11.</summary>
    public Outcome Moved(Complex[] derivative, double step) =>
        this with { S11 = [.. S11.Zip(derivative, (s, slope) => s + (step * slope))] };
}
