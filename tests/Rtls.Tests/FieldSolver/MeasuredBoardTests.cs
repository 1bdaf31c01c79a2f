using Rtls.Fdtd;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>Boards that were built and measured by Sheen, Ali, Abouzahra and Kong (1990).</summary>
public sealed class MeasuredBoardTests
{
    private static Board Reference(string name) => BoardJson.Read(Paths.InReferenceData($"boards/{name}/board.json"));

    [Theory]
    [InlineData(5, 10)]
    [InlineData(1, 20)]
    public void The_patch_resonates_within_2_percent_of_the_measurement(double fromGHz, double toGHz)
    {
        double[] dips = Reference("sheen-1990-patch").Solve(Sweep(fromGHz, toGHz, 3801, Fidelity.Normal))
            .DipsGHz(0, belowDb: -15);

        Assert.Equal(7.45, dips[0], 0.02 * 7.45);
    }
}
