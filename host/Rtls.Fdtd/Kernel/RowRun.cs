using System.Numerics;

namespace Rtls.Fdtd.Kernel;

/// <summary>What a row holds besides air and the absorber at its two ends.</summary>
[Flags]
internal enum RowKind
{
    Air = 0,
    AbsorbY = 1,
    AbsorbZ = 2,

    /// <summary>Each value has a factor of its own. Such rows never lie in the y or z absorber.</summary>
    Material = 4,

    /// <summary>With <see cref="Material"/>: each value also has a relaxation's strength and state.</summary>
    Lossy = 8,
}

/// <summary>Neighbouring rows of one kind, and all that is needed to advance one of their two fields by a step.</summary>
internal unsafe struct RowRun
{
    public delegate*<RowRun*, void> Advance;

    /// <summary>The x component of the field to advance, in the first row. See <see cref="FieldLayout"/>.</summary>
    public byte* Target;

    /// <summary>Material data and absorber memories, row after row. See <see cref="ExtraLayout"/>.</summary>
    public Vector<float>* Extra;

    /// <summary>This field's table along x. See <see cref="TableLayout"/>.</summary>
    public byte* AlongX;

    /// <summary>One for each row, from the first.</summary>
    public Derivative* AlongZ;

    public Derivative AlongY;
    public nint ComponentBytes;
    public nint PlaneBytes;
    public int Rows;

    /// <summary>The share of its lag that a relaxation makes up in a step.</summary>
    public float RelaxationRate;
}
