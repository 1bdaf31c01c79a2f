using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Rf.Boards;
using Rtls.Rf.Goals;
using Rtls.Rf.Networks;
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

    /// <summary>The whole matrix at each frequency. Only goals on other S-parameters than S11 need it.</summary>
    private IReadOnlyList<Complex[,]> Matrices { get; init; } = [];

    public static Outcome Of(Board board, Network network, FarField? farField) =>
        new(board, [.. network.FrequenciesHz], network.Trace(0, 0), farField) { Matrices = network.Ports > 1 ? network.S : [] };

    /// <summary>S11 at a frequency that the solver was asked for.</summary>
    public Complex At(double frequencyHz) => S11[Array.BinarySearch(FrequenciesHz, frequencyHz)];

    public Complex At(double frequencyHz, SParameter parameter) =>
        Sample(Array.BinarySearch(FrequenciesHz, frequencyHz), parameter);

    /// <param name="index">Into <see cref="FrequenciesHz"/>.</param>
    public Complex Sample(int index, SParameter parameter) =>
        parameter == SParameter.S11 ? S11[index] : Matrices[index][parameter.To, parameter.From];

    /// <summary>The outcome to first order, a step along a derivative of every S-parameter.</summary>
    public Outcome Moved(Network derivative, double step) => this with
    {
        S11 = [.. S11.Zip(derivative.S, (s, slopes) => s + (step * slopes[0, 0]))],
        Matrices = [.. Matrices.Zip(derivative.S, (s, slopes) => Moved(s, slopes, step))],
    };

    private static Complex[,] Moved(Complex[,] s, Complex[,] slopes, double step)
    {
        var moved = (Complex[,])s.Clone();
        for (int to = 0; to < s.GetLength(0); to++)
        {
            for (int from = 0; from < s.GetLength(1); from++)
            {
                moved[to, from] += step * slopes[to, from];
            }
        }

        return moved;
    }
}
