using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>Whether metal edges of the grid join two ports, for thin shapes at random angles and offsets.</summary>
public sealed class ConnectivityTests
{
    private const int Boards = 12;

    public static TheoryData<string> Meshes => [.. Enum.GetNames<Fidelity>()];

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_zigzag_trace_conducts_or_is_reported(string mesh) => Check(mesh, joined: true, (random, widthMm) =>
    {
        var bends = Enumerable.Range(0, 3).Select(n => Near(random, 0, 2.5 + (1.5 * n), 2.5, 0.3));
        return Pads([.. Trace([new(0, 1), .. bends, new(0, 7)], widthMm)]);
    });

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_curved_trace_conducts_or_is_reported(string mesh) => Check(mesh, joined: true, (random, widthMm) =>
    {
        double swingMm = 0.2 + (1.5 * random.NextDouble()), halfWaves = random.Next(1, 4);
        return Pads([.. Trace([.. Enumerable.Range(0, 41)
            .Select(n => new PointMm(swingMm * double.SinPi(halfWaves * n / 40), 1 + (6.0 * n / 40)))], widthMm)]);
    });

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_zigzag_slit_stays_open_or_is_reported(string mesh) => Check(mesh, joined: false, (random, widthMm) =>
    {
        PointMm[] path = [.. Enumerable.Range(0, 4).Select(n => Near(random, -3 + (2 * n), 4, 0.3, 1.7))];
        var whole = Pads(Box(-2, 1, 2, 7));
        return whole with { Top = whole.Top with { Holes = [.. Trace(path, widthMm)] } };
    });

    [Theory]
    [MemberData(nameof(Meshes))]
    public void Vias_carry_a_trace_to_the_bottom_and_back(string mesh) => Check(mesh, joined: true, (random, widthMm) =>
    {
        PointMm down = Near(random, 0, 3, 2, 0.4), up = Near(random, 0, 5, 2, 0.4);
        return Pads([.. Trace([new(0, 1), down], widthMm), .. Trace([up, new(0, 7)], widthMm)]) with
        {
            Bottom = Copper([Box(-4, 0, 4, 1.5), Box(-4, 6.5, 4, 8), .. Trace([down, up], widthMm)]),
            Vias = [new Via(down, 0.1 + (0.2 * random.NextDouble())), new Via(up, 0.1 + (0.2 * random.NextDouble()))],
        };
    });

    private static void Check(string mesh, bool joined, Func<Random, double, Board> draw)
    {
        var options = Sweep(1, 6, 2, Enum.Parse<Fidelity>(mesh));
        var models = Enumerable.Range(0, Boards)
            .Select(seed => (Seed: seed, Board: draw(new Random(seed), 0.06 * Math.Pow(18, (double)seed / Boards))))
            .Select(drawn => (drawn.Seed, Model: Model.Of(drawn.Board, options)))
            .Where(drawn => drawn.Model.Mesh.Warnings.Count == 0)
            .ToArray();

        Assert.True(models.Length > Boards / 3, "Many of the shapes should need no warning.");
        Assert.Empty(from drawn in models where PortsAreJoined(drawn.Model) != joined select drawn.Seed);
    }

    private static bool PortsAreJoined(Model model)
    {
        Node OnTop(int port) => model.Ports[port].Paths[0].Edges[^1].Node.Step(2, 1);
        HashSet<Node> reached = [OnTop(0)];
        Stack<Node> open = new(reached);
        while (open.TryPop(out var node))
        {
            foreach (var (axis, way) in Enumerable.Range(0, 6).Select(n => (n / 2, (2 * (n % 2)) - 1)))
            {
                var next = node.Step(axis, way);
                if (!reached.Contains(next) && double.IsInfinity(model.Medium.Edge(axis, way > 0 ? node : next).Instant))
                {
                    reached.Add(next);
                    open.Push(next);
                }
            }
        }

        return reached.Contains(OnTop(1));
    }

    private static PointMm Near(Random random, double x, double y, double xMm, double yMm) =>
        new(x + (xMm * ((2 * random.NextDouble()) - 1)), y + (yMm * ((2 * random.NextDouble()) - 1)));

    private static Board Pads(params PointMm[][] between) =>
        Line(1.8, 8, 8) with { Top = Copper([Box(-0.9, 0, 0.9, 1.3), Box(-0.9, 6.7, 0.9, 8), .. between]) };

    // As layout tools draw one: each piece with round ends.
    private static IEnumerable<PointMm[]> Trace(PointMm[] path, double widthMm) => path.Zip(path.Skip(1), (from, to) =>
        Enumerable.Range(0, 14).Select(n =>
        {
            var (sin, cos) = Math.SinCos(Math.Atan2(to.Y - from.Y, to.X - from.X) + (Math.PI * (((n - (n / 7)) / 6.0) - 0.5)));
            var end = n < 7 ? to : from;
            return new PointMm(end.X + (widthMm / 2 * cos), end.Y + (widthMm / 2 * sin));
        }).ToArray());
}
