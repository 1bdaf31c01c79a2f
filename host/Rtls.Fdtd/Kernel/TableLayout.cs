namespace Rtls.Fdtd.Kernel;

/// <summary>
/// Where the <see cref="Derivative"/> coefficients of one field lie. <see cref="Fields"/> writes them and
/// <see cref="RowKernel"/> reads them.
/// </summary>
/// <remarks>
/// Along x they differ from lane to lane, so each coefficient has an array as long as a component, and takes the same stride.
/// Along z a row shares one <see cref="Derivative"/>. Along y a whole plane does, and each <see cref="RowRun"/> carries it.
/// <code>
/// buffer   | E along x | H along x | E along z | H along z |     x first, which keeps its vectors aligned
/// along x  | scales | memory scales | decays |
/// along z  | row k = 0 | row k = 1 | ... |
/// </code>
/// </remarks>
internal static class TableLayout
{
    /// <summary>An array's place in a table along x, in components.</summary>
    public const int Scales = 0, MemoryScales = 1, Decays = 2;

    public const int FloatsPerDerivative = 3;

    private const int FieldCount = 2;

    public static int Floats(int columns, int rows) => FieldCount * FloatsPerDerivative * (columns + rows);

    /// <summary>Where a field's table along x starts, in floats.</summary>
    public static int AlongX(bool magnetic, int columns) => magnetic ? FloatsPerDerivative * columns : 0;

    /// <summary>Where a field's table along z starts, in floats.</summary>
    public static int AlongZ(bool magnetic, int columns, int rows) =>
        FloatsPerDerivative * ((FieldCount * columns) + (magnetic ? rows : 0));
}
