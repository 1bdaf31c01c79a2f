namespace Rtls.Fdtd.Kernel;

/// <summary>Where the field values lie. <see cref="Fields"/> and <see cref="RowKernel"/> both go by this.</summary>
/// <remarks>
/// <code>
/// buffer     | zeros | plane j = 0 | plane j = 1 | ... | zeros |     along y
/// plane      | row k = 0 | row k = 1 | ...                     |     along z
/// row        | Ex | Ey | Ez | Hx | Hy | Hz |
/// component  | i = 0 | i = 1 | ...                             |     along x, in whole aligned vectors
/// </code>
/// So one stride, the length of a component, reaches every value that an update needs from its own plane.
/// A difference that runs off the top end of any axis lands on a value that the wall at the bottom end keeps at zero, which
/// makes it a wall too. One that runs off the bottom end has a coefficient of zero. So the kernel needs no edge cases.
/// </remarks>
internal static class FieldLayout
{
    /// <summary>A component's place in its field. The x component comes first, and needs no offset.</summary>
    public const int Y = 1, Z = 2;

    public const int ComponentsPerField = 3;

    /// <summary>The components from a row's electric field to its magnetic one.</summary>
    public const int MagneticOffset = ComponentsPerField;

    public const int ComponentsPerRow = 2 * ComponentsPerField;

    /// <summary>Planes of zeros at each end, for the differences along y to land on.</summary>
    public const int GuardPlanes = 1;
}
