using System.Diagnostics;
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
            return new RowPlan(kind, ExtraLayout.RowFloats(kind, columns), null);
        }

        Debug.Assert(!Absorbs(grid.Y, j) && !Absorbs(grid.Z, k), "The medium reaches into the absorber.");
        var values = new (float Factor, float Strength)[FieldLayout.ComponentsPerField * columns];
        var filled = RowKind.Air;
        for (int n = 0; n < values.Length; n++)
        {
            var point = new FieldPoint(new Node(n % columns, j, k), n / columns, magnetic);
            var (factor, strength) = values[n] = coefficients.At(point);
            filled |= strength != 0 ? RowKind.Material | RowKind.Lossy : factor != 1 ? RowKind.Material : 0;
        }

        float[]? material = filled == RowKind.Air ? null : Interleave(values, filled, columns);
        return new RowPlan(filled, ExtraLayout.RowFloats(filled, columns), material);
    }

    private static bool Absorbs(Axis axis, int cell) => Math.Min(cell, axis.Cells - 1 - cell) < axis.AbsorberCells;

    /// <summary>Deals each component's values out to the groups of <see cref="ExtraLayout"/>. States start at zero.</summary>
    private static float[] Interleave((float Factor, float Strength)[] values, RowKind kind, int columns)
    {
        int lanes = Vector<float>.Count, group = 0;
        var extra = new float[ExtraLayout.RowFloats(kind, columns)];
        for (int column = 0; column < columns; column += lanes)
        {
            for (int n = 0; n < FieldLayout.ComponentsPerField * lanes; n++)
            {
                var (component, lane) = Math.DivRem(n, lanes);
                var (factor, strength) = values[(component * columns) + column + lane];
                extra[group + ((ExtraLayout.Factors + component) * lanes) + lane] = factor;
                if (kind.HasFlag(RowKind.Lossy))
                {
                    extra[group + ((ExtraLayout.Strengths + component) * lanes) + lane] = strength;
                }
            }

            group += ExtraLayout.GroupFloats(kind, column, columns);
        }

        Debug.Assert(group == extra.Length, "The groups do not add up to the row's extra data.");
        return extra;
    }
}
