using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Fdtd.Meshing;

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

    /// <summary>The x component of the field to advance, in the first row. The y and z components follow it.</summary>
    public byte* Target;

    /// <summary>Absorber memories and material data, in the order in which the kernel meets them.</summary>
    public Vector<float>* Extra;

    /// <summary>Scale, memory scale and decay along x, each as long as a component.</summary>
    public byte* AlongX;

    public Derivative* AlongZ;
    public Derivative AlongY;
    public nint ComponentBytes;
    public nint PlaneBytes;
    public int Rows;

    /// <summary>The share of its lag that a relaxation makes up in a step.</summary>
    public float RelaxationRate;
}

/// <summary>
/// The inner loop. The magnetic and electric updates are the same code, with differences taken forward or backward.
/// Type arguments stand for constants: the compiler makes a loop without branches for each kind of row.
/// </summary>
[SkipLocalsInit]
internal static unsafe class RowKernel
{
    private interface ISwitch
    {
        static abstract bool IsOn { get; }
    }

    /// <summary>Bytes at each end of a row that get the absorber's terms.</summary>
    private static readonly int EndBytes = Mesh.RowMultiple * sizeof(float);

    public static delegate*<RowRun*, void> For(bool magnetic, RowKind kind) => magnetic ? For<On>(kind) : For<Off>(kind);

    /// <summary>How many vectors of <see cref="RowRun.Extra"/> go with one vector of a row. Material data comes first.</summary>
    public static int ExtraVectors(RowKind kind, bool atEnd) =>
        (atEnd ? 2 : 0) + (2 * BitOperations.PopCount((uint)(kind & (RowKind.AbsorbY | RowKind.AbsorbZ))))
        + (kind.HasFlag(RowKind.Lossy) ? 9 : kind.HasFlag(RowKind.Material) ? 3 : 0);

    public static bool IsAtEnd(int i, int columns) => Math.Min(i, columns - 1 - i) * sizeof(float) < EndBytes;

    private static delegate*<RowRun*, void> For<TMagnetic>(RowKind kind)
        where TMagnetic : struct, ISwitch => kind switch
        {
            RowKind.Air => &Kind<TMagnetic, Off, Off, Off, Off>.Advance,
            RowKind.AbsorbY => &Kind<TMagnetic, On, Off, Off, Off>.Advance,
            RowKind.AbsorbZ => &Kind<TMagnetic, Off, On, Off, Off>.Advance,
            RowKind.AbsorbY | RowKind.AbsorbZ => &Kind<TMagnetic, On, On, Off, Off>.Advance,
            RowKind.Material => &Kind<TMagnetic, Off, Off, On, Off>.Advance,
            RowKind.Material | RowKind.Lossy => &Kind<TMagnetic, Off, Off, On, On>.Advance,
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Material lies inside the absorber."),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(byte* address) => Vector.Load((float*)address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fma(Vector<float> a, Vector<float> b, Vector<float> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Remember(Vector<float>* memory, Vector<float> decay, Vector<float> difference) =>
        *memory = Fma(decay, *memory, difference);

    private readonly struct On : ISwitch
    {
        public static bool IsOn => true;
    }

    private readonly struct Off : ISwitch
    {
        public static bool IsOn => false;
    }

    /// <summary>A derivative's three coefficients, the same in every lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Lanes(Derivative* same)
    {
        public readonly Vector<float> Scale = new(same->Scale), MemoryScale = new(same->MemoryScale), Decay = new(same->Decay);
    }

    private static class Kind<TMagnetic, TAbsorbY, TAbsorbZ, TMaterial, TLossy>
        where TMagnetic : struct, ISwitch
        where TAbsorbY : struct, ISwitch
        where TAbsorbZ : struct, ISwitch
        where TMaterial : struct, ISwitch
        where TLossy : struct, ISwitch
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Advance(RowRun* run)
        {
            nint stride = run->ComponentBytes, way = TMagnetic.IsOn ? 1 : -1;
            byte* target = run->Target, source = target - (way * 3 * stride);
            byte* end = run->AlongX + stride - Math.Max(32, sizeof(Vector<float>));
            byte* besideY = source + (way * run->PlaneBytes), besideZ = source + (way * 6 * stride);
            var extra = run->Extra;
            var y = new Lanes(&run->AlongY);
            var rate = new Vector<float>(run->RelaxationRate);
            for (int row = 0; row < run->Rows; row++)
            {
                var z = new Lanes(run->AlongZ + row);
                byte* alongX = run->AlongX;
                End(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
                while (alongX < end)
                {
                    Next<Off>(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
                }

                End(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
                target += 5 * stride;
                source += 5 * stride;
                besideY += 5 * stride;
                besideZ += 5 * stride;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void End(
            ref byte* target, ref byte* source, ref byte* besideY, ref byte* besideZ, ref byte* alongX, ref Vector<float>* extra,
            nint stride, Lanes y, Lanes z, Vector<float> rate)
        {
            Next<On>(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
            if (Vector<float>.Count == 4)
            {
                Next<On>(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
            }
        }

        // Advances one vector of all three components, and moves the pointers on.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Next<TAbsorbX>(
            ref byte* target, ref byte* source, ref byte* besideY, ref byte* besideZ, ref byte* alongX, ref Vector<float>* extra,
            nint stride, Lanes y, Lanes z, Vector<float> rate)
            where TAbsorbX : struct, ISwitch
        {
            var material = extra;
            extra += TLossy.IsOn ? 9 : TMaterial.IsOn ? 3 : 0;
            Vector<float> gx = Load(source), gy = Load(source + stride), gz = Load(source + (2 * stride));
            Vector<float> sumX = Begin(target, material, rate), sumY = Begin(target + stride, material + 1, rate);
            var sumZ = Begin(target + (2 * stride), material + 2, rate);

            // The six terms of the curl, each named for the sum that it joins and the axis of its difference.
            byte* besideX = source + (TMagnetic.IsOn ? sizeof(float) : -sizeof(float));
            Vector<float> xScale = Load(alongX), zByX = Load(besideX + stride) - gy, yByX = gz - Load(besideX + (2 * stride));
            (sumZ, sumY) = (Fma(xScale, zByX, sumZ), Fma(xScale, yByX, sumY));
            if (TAbsorbX.IsOn)
            {
                Vector<float> scale = Load(alongX + stride), decay = Load(alongX + (2 * stride));
                sumZ = Fma(scale, Remember(extra, decay, zByX), sumZ);
                sumY = Fma(scale, Remember(extra + 1, decay, yByX), sumY);
                extra += 2;
            }

            Vector<float> xByY = Load(besideY + (2 * stride)) - gz, zByY = gx - Load(besideY);
            (sumX, sumZ) = (Fma(y.Scale, xByY, sumX), Fma(y.Scale, zByY, sumZ));
            if (TAbsorbY.IsOn)
            {
                sumX = Fma(y.MemoryScale, Remember(extra, y.Decay, xByY), sumX);
                sumZ = Fma(y.MemoryScale, Remember(extra + 1, y.Decay, zByY), sumZ);
                extra += 2;
            }

            Vector<float> yByZ = Load(besideZ) - gx, xByZ = gy - Load(besideZ + stride);
            (sumY, sumX) = (Fma(z.Scale, yByZ, sumY), Fma(z.Scale, xByZ, sumX));
            if (TAbsorbZ.IsOn)
            {
                sumY = Fma(z.MemoryScale, Remember(extra, z.Decay, yByZ), sumY);
                sumX = Fma(z.MemoryScale, Remember(extra + 1, z.Decay, xByZ), sumX);
                extra += 2;
            }

            Finish(target, material, sumX);
            Finish(target + stride, material + 1, sumY);
            Finish(target + (2 * stride), material + 2, sumZ);
            target += sizeof(Vector<float>);
            source += sizeof(Vector<float>);
            besideY += sizeof(Vector<float>);
            besideZ += sizeof(Vector<float>);
            alongX += sizeof(Vector<float>);
        }

        // In air the curl is added straight onto the field. In material it is gathered first, to be scaled.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<float> Begin(byte* field, Vector<float>* material, Vector<float> rate)
        {
            if (!TLossy.IsOn)
            {
                return TMaterial.IsOn ? Vector<float>.Zero : Load(field);
            }

            var lag = Fma(-material[3], Load(field), material[6]);
            material[6] = Fma(-rate, lag, material[6]);
            return lag;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Finish(byte* field, Vector<float>* material, Vector<float> sum) =>
            (TMaterial.IsOn ? Fma(material[0], sum, Load(field)) : sum).Store((float*)field);
    }
}
