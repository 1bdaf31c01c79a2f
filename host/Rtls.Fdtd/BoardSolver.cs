using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd;

/// <summary>The field solver for other programs. It checks what it is given, and keeps meshes and kernels to itself.</summary>
public static class BoardSolver
{
    private const int MostFrequencies = 100_001;

    /// <summary>Half the smallest cell. A derivative towards a board that differs by more would be wrong unnoticed.</summary>
    private const double LongestNudgeMm = 0.01;

    /// <summary>Simulates a board, with one run for each port. Several calls may run at once.</summary>
    /// <exception cref="ArgumentException">An option is out of its range, or a nudge is no small change.</exception>
    /// <exception cref="InputException">The board could not be made or fed, or its mesh would not fit in memory.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static BoardSolution Solve(Board board, BoardSolverOptions options, CancellationToken cancellation = default)
    {
        var sound = CallersBoard.Checked(board);
        ArgumentNullException.ThrowIfNull(options);
        if (FaultOf(options, board) is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        var run = new SolverOptions([.. options.FrequenciesHz], MeshRules.For(options.Fidelity))
        {
            Nudges = [.. options.Nudges.Select(nudge => nudge with { Board = CallersBoard.Checked(nudge.Board) })],
            RecordFarField = options.FarFieldHz.Count > 0,
            Audit = true,
            Threads = options.Threads,
        };
        var solution = Solver.Solve(sound, run, cancellation);
        var patterns = run.RecordFarField ? solution.FarFieldAt(options.FarFieldHz, cancellation).Patterns : [];
        return new BoardSolution(
            solution with { Warnings = [.. solution.Warnings, .. patterns.Select(p => p.Doubt.Value).OfType<string>()] },
            [.. patterns.Select(pattern => new GainPattern(pattern))]);
    }

    private static string? FaultOf(BoardSolverOptions options, Board board) => options switch
    {
        { FrequenciesHz: null } or { Nudges: null } or { FarFieldHz: null } => "A list in the options is null.",
        { FrequenciesHz.Count: 0 or > MostFrequencies } => $"Give from 1 to {MostFrequencies} frequencies.",
        { FrequenciesHz: var hz } when !double.IsFinite(hz[^1]) || !hz.Prepend(0).Zip(hz, (low, high) => low < high).All(b => b)
            => "The frequencies must be above zero, finite and rising.",
        _ when !options.FarFieldHz.All(FrequencyBand.Around(options.FrequenciesHz).Contains)
            => "A frequency of the far field lies outside the sweep.",
        _ when !Enum.IsDefined(options.Fidelity) => "There is no such fidelity.",
        { Threads: < 1 } => "Give at least one thread.",
        _ => options.Nudges.Select((nudge, n) => FaultOf(nudge, board) is { } fault ? $"Nudges[{n}] {fault}." : null)
            .FirstOrDefault(fault => fault is not null),
    };

    private static string? FaultOf(Nudge? nudge, Board board)
    {
        if (nudge?.Board is not { } moved || !double.IsNormal(nudge.Step))
        {
            return "needs a board, and a step that is finite and not zero";
        }

        double[] beforeMm = [.. CallersBoard.LengthsMm(board)], afterMm = [.. CallersBoard.LengthsMm(moved)];
        if (beforeMm.Length != afterMm.Length || board.Ports.Count != moved.Ports.Count || board.Connector != moved.Connector)
        {
            return "must have as many corners, ports and vias as the board, and the same connector";
        }

        return beforeMm.Zip(afterMm).Any(mm => Math.Abs(mm.Second - mm.First) > LongestNudgeMm)
            ? FormattableString.Invariant($"moves the board by more than {LongestNudgeMm} mm; take a smaller step")
            : null;
    }
}
