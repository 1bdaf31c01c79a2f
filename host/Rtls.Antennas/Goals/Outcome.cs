using System.Numerics;
using Rtls.Rf.Boards;
using Rtls.Rf.Radiation;

namespace Rtls.Antennas.Goals;

/// <summary>What goals are measured on: a board and what the solver found for it.</summary>
/// <param name="FrequenciesHz">Rising.</param>
/// <param name="FarField">Null if no goal needs one.</param>
internal sealed record Outcome(Board Board, double[] FrequenciesHz, Complex[] S11, FarField? FarField = null)
{
    // Only closes gaps that are rounding.
    private const double WeldMm = 1e-6;

    /// <summary>Both layers as drawn.</summary>
    public IEnumerable<Region> Copper =>
        new[] { Board.Top, Board.Bottom }.Select(layer => layer.Within(Region.Union([Board.Outline], 0), WeldMm));

    /// <summary>S11 at a frequency that the solver was asked for.</summary>
    public Complex At(double frequencyHz) => S11[Array.BinarySearch(FrequenciesHz, frequencyHz)];

    /// <summary>The outcome to first order, a step along a derivative of S11.</summary>
    public Outcome Moved(Complex[] derivative, double step) =>
        this with { S11 = [.. S11.Zip(derivative, (s, slope) => s + (step * slope))] };
}
