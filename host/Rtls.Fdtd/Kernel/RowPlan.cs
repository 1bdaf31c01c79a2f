using System.Numerics;
using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Kernel;

/// <summary>One field of one row: its kind, and the extra data that the kernel starts with.</summary>
/// <param name="Material">Null where the extra data is all absorber memory, which starts at zero.</param>
internal sealed record RowPlan(RowKind Kind, int ExtraFloats, float[]? Material)
{
    public static RowPlan Of(Coefficients coefficients, int j, int k, bool magnetic)
    {
        var medium = coefficients.Medium;
        var grid = medium.Grid;
        int columns = grid.X.Cells;
        if (j < medium.Low.J || j > medium.High.J || k < medium.Low.K || k > medium.High.K)
        {
            var kind = (Absorbs(grid.Y, j) ? RowKind.AbsorbY : 0) | (Absorbs(grid.Z, k) ? RowKind.AbsorbZ : 0);
            return new RowPlan(kind, ExtraFloatsOf(kind, columns), null);
        }

        var values = new (float Factor, float Strength)[3 * columns];
        var filled = RowKind.Air;
        for (int n = 0; n < values.Length; n++)
        {
            var point = new FieldPoint(new Node(n % columns, j, k), n / columns, magnetic);
            var (factor, strength) = values[n] = coefficients.At(point);
            filled |= strength != 0 ? RowKind.Material | RowKind.Lossy : factor != 1 ? RowKind.Material : 0;
        }

        float[]? material = filled == RowKind.Air ? null : Interleave(values, filled, columns);
        return new RowPlan(filled, ExtraFloatsOf(filled, columns), material);
    }

    private static bool Absorbs(Axis axis, int cell) => Math.Min(cell, axis.Cells - 1 - cell) < axis.AbsorberCells;

    private static int ExtraFloatsOf(RowKind kind, int columns) =>
        (2 * Mesh.RowMultiple * RowKernel.ExtraVectors(kind, atEnd: true))
        + ((columns - (2 * Mesh.RowMultiple)) * RowKernel.ExtraVectors(kind, atEnd: false));

    private static float[] Interleave((float Factor, float Strength)[] values, RowKind kind, int columns)
    {
        int lanes = Vector<float>.Count;
        var extra = new float[ExtraFloatsOf(kind, columns)];
        int VectorsAt(int i) => RowKernel.ExtraVectors(kind, RowKernel.IsAtEnd(i, columns));
        for (int i = 0, start = 0; i < columns; start += lanes * VectorsAt(i), i += lanes)
        {
            for (int n = 0; n < 3 * lanes; n++)
            {
                var (factor, strength) = values[(n / lanes * columns) + i + (n % lanes)];
                extra[start + n] = factor;
                if (kind.HasFlag(RowKind.Lossy))
                {
                    extra[start + n + (3 * lanes)] = strength;
                }
            }
        }

        return extra;
    }
}
