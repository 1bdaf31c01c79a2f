using Rtls.Rf.Boards;

namespace Rtls.Tests.Exports;

internal static class SampleBoards
{
    /// <summary>
    /// Whatever trips an exporter: a chamfer, negative coordinates, overlaps of either winding, copper over the edge, a hole in
    /// an island in a hole, holes that touch at a corner, a notch, and vias of two sizes that ground a patch.
    /// </summary>
    public const string Awkward = """
        {
          "substrate": {"eps_r": 4.4, "tan_delta": 0.02, "thickness": 0.8},
          "outline": [[-8, -2], [8, -2], [8, 15], [5, 18], [-8, 18]],
          "ports": [{"x": 0, "y": -2, "width": 1.5}],
          "top": [
            [[-0.75, -2], [0.75, -2], [0.75, 9], [-0.75, 9]],
            [[-6, 8], [-6, 16], [9, 16], [9, 11], [3, 6.5]],
            [[3, -2], [7, -2], [7, 3], [3, 3]]],
          "top_holes": [
            [[-5, 9], [1, 9], [1, 10], [-5, 10]], [[-5, 14], [1, 14], [1, 15], [-5, 15]],
            [[-5, 9], [-4, 9], [-4, 15], [-5, 15]], [[0, 9], [1, 9], [1, 15], [0, 15]],
            [[-3, 12], [-2, 11], [-1, 12.5]],
            [[2, 10], [3, 10], [3, 11], [2, 11]], [[3, 11], [4, 11], [4, 12], [3, 12]]],
          "bottom": [[[-8, -2], [8, -2], [8, 5], [-8, 5]]],
          "bottom_holes": [[[-6, 0], [-3, 0], [-3, 2], [-6, 2]], [[1.5, 3], [1.8, 3], [1.8, 5], [1.5, 5]]],
          "vias": [{"x": 4, "y": -1, "radius": 0.3}, {"x": 6, "y": -1, "radius": 0.3}, {"x": 5, "y": 1.5, "radius": 0.5}]
        }
        """;

    /// <summary>Fed from the side, with two grounds on top and no copper below.</summary>
    public const string Coplanar = """
        {
          "substrate": {"eps_r": 3.55, "tan_delta": 0.0027, "thickness": 0.813},
          "outline": [[0, 0], [20, 0], [20, 12], [0, 12]],
          "ports": [{"x": 0, "y": 6, "width": 2}],
          "top": [
            [[0, 5], [8, 5], [18, 1], [18, 11], [8, 7], [0, 7]],
            [[0, 0], [7, 0], [7, 4.8], [0, 4.8]], [[0, 7.2], [7, 7.2], [7, 12], [0, 12]]],
          "bottom": []
        }
        """;

    public static string PathOf(string name, Scratch scratch) => name switch
    {
        "awkward" => scratch.Write("awkward.json", Awkward),
        "coplanar" => scratch.Write("coplanar.json", Coplanar),
        _ => Paths.InRepository($"hardware/antennas/{name}.toml"),
    };

    /// <summary>The definition of a layer's copper, with none of the exporters' clipping.</summary>
    public static bool HasCopper(this Board board, CopperLayer layer, PointMm point) => Polygon.Contains(board.Outline, point)
        && layer.Polygons.Any(p => Polygon.Contains(p, point)) && !layer.Holes.Any(hole => Polygon.Contains(hole, point));
}
