using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rtls.Fdtd.Kernel;

/// <summary>
/// What one field of a row keeps besides its values. <see cref="RowPlan"/> writes it and <see cref="RowKernel"/> reads it.
/// </summary>
/// <remarks>
/// Each vector of the row has one group, and the groups follow each other without gaps, so the kernel reads straight through.
/// A group holds only the parts that it needs, and in plain air none. Each letter below is one vector, named for the component
/// that it serves.
/// <code>
/// | factors | strengths | states | x memories | y memories | z memories |
/// |  x y z  |   x y z   | x y z  |    z y     |    x z     |    y x     |
///  Material  Lossy       Lossy    row's ends   AbsorbY      AbsorbZ
/// </code>
/// </remarks>
internal static class ExtraLayout
{
    /// <summary>Where a part of the material's data starts in a group, in vectors.</summary>
    public const int Factors = 0, Strengths = Factors + PartVectors, States = Strengths + PartVectors;

    /// <summary>The vectors before a group's memories, in a material without loss and with it.</summary>
    public const int LosslessVectors = Factors + PartVectors, LossyVectors = States + PartVectors;

    /// <summary>The curl has two differences along each axis, and in that axis's absorber each has a memory.</summary>
    public const int MemoriesPerAxis = 2;

    /// <summary>Room for the thickest absorber.</summary>
    public const int LeastEndColumns = 8;

    private const int PartVectors = FieldLayout.ComponentsPerField;

    /// <summary>
    /// The columns at each end of a row that have x memories: whole vectors. This equals the mesh's row multiple, which is a
    /// static field, and so no constant to a method that is optimized from its first call.
    /// </summary>
    public static int EndColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(LeastEndColumns, Vector<float>.Count);
    }

    /// <summary>The length of the group for the vector that starts at a column.</summary>
    public static int GroupFloats(RowKind kind, int column, int columns) =>
        Vector<float>.Count * GroupVectors(kind, atEnd: Math.Min(column, columns - 1 - column) < EndColumns);

    /// <summary>The length of all groups of a row.</summary>
    public static int RowFloats(RowKind kind, int columns) =>
        (2 * EndColumns * GroupVectors(kind, atEnd: true)) + ((columns - (2 * EndColumns)) * GroupVectors(kind, atEnd: false));

    private static int GroupVectors(RowKind kind, bool atEnd)
    {
        int material = kind.HasFlag(RowKind.Lossy) ? LossyVectors : kind.HasFlag(RowKind.Material) ? LosslessVectors : 0;
        int absorbingAxes = (atEnd ? 1 : 0) + (kind.HasFlag(RowKind.AbsorbY) ? 1 : 0) + (kind.HasFlag(RowKind.AbsorbZ) ? 1 : 0);
        return material + (absorbingAxes * MemoriesPerAxis);
    }
}
