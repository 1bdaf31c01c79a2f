namespace Rtls.Tests.Goals;

/// <summary>A file of each kind with two ports and the same goals. Those come first, so that their lines agree too.</summary>
internal static class GoalFiles
{
    /// <summary>A 50-ohm line across a board, with an open stub that is a quarter wave near 6.5 GHz.</summary>
    public static string Design(string goals) => Head(goals) + """
        parameters.stub = { start = 6, min = 4, max = 8 }
        substrate = { name = "RO4003C", thickness = 0.813 }
        outline = { shape = "rectangle", x = [-4, 11], y = [0, 12] }
        port = [{ x = 0, y = 0, width = 1.8 }, { x = 0, y = 12, width = 1.8 }]
        top = [{ shape = "rectangle", x = [-0.9, 0.9], y = [0, 12] }, { shape = "rectangle", x = [0, "stub"], y = [5.1, 6.9] }]
        bottom = [{ shape = "rectangle", x = [-4, 11], y = [0, 12] }]
        """;

    /// <summary>A series resonator between the ports, with a shunt resistor at the second, so that S22 is not S11.</summary>
    public static string Circuit(string goals) => Head(goals) + """
        kind = "circuit"
        parameters.nh = { start = 5, min = 4.9, max = 5.1 }
        port = [{ at = "in" }, { at = "out" }]
        inductor = [{ between = ["in", "a"], nh = "nh" }]
        capacitor = [{ between = ["a", "out"], pf = 0.1 }]
        resistor = [{ between = ["out", "ground"], ohms = 200 }]
        """;

    public static string Problem(string goals) => Head(goals) + """
        parameters.nh = { start = 5, min = 4.9, max = 5.1 }
        simulator = { command = ["solve"], result = "a.s2p" }
        """;

    /// <param name="goals">Keys are parted by ';', and goals by '|'.</param>
    private static string Head(string goals) =>
        $"format = 1\ngoal = [{string.Join(", ", goals.Split('|').Select(goal => $"{{ {goal.Replace(';', ',')} }}"))}]\n";
}
