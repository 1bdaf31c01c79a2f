using System.Globalization;
using System.Numerics;
using Rtls.Antennas.Exports;
using Rtls.Fdtd;
using Rtls.Rf;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

public sealed class OpenEmsTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task OpenEms_agrees_on_a_monopole_with_a_connector_and_a_window(bool coplanar)
    {
        using var scratch = new Scratch();
        PointMm[][] line = [Box(-0.9, 0, 0.9, 8), Box(-3.5, 8, 3.5, 14)];
        var board = Stub(1.8, 15) with
        {
            Top = new CopperLayer(
                coplanar ? [.. line, Box(-6, 0, -1.9, 6), Box(1.9, 0, 6, 6)] : line, [Box(-1.5, 9.5, 1.5, 12.5)]),
            Bottom = coplanar ? Copper() : Copper(Box(-6, 0, 6, 6)),
            Connector = Connector.Sma,
        };
        new OpenEmsModel(board, new FrequencyBand(4e9, 8e9)).Write(scratch.Folder);

        await Peers.Python(
            "openEMS", scratch.PathOf(OpenEmsModel.ScriptName), "--cell", "0.45", "--points", "9", "--threads", "1");

        var theirs = File.ReadLines(scratch.PathOf("openems.s1p")).Skip(2)
            .Select(row => Array.ConvertAll(row.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture)))
            .Select(row => new Complex(row[1], row[2])).ToArray();
        var ours = board.Solve(Sweep(4, 8, 9, Fidelity.Normal)).Network.Trace(0, 0);
        Assert.Equal(9, theirs.Length);

        // Across the coplanar gaps openEMS is 0.10 away at this cell and 0.075 at 0.28 mm, so the difference is mostly its own.
        Assert.InRange(ours.Zip(theirs, (a, b) => (a - b).Magnitude).Max(), 0, coplanar ? 0.12 : 0.08);
    }
}
