using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static Rtls.Fdtd.Kernel.ExtraLayout;
using static Rtls.Fdtd.Kernel.FieldLayout;
using static Rtls.Fdtd.Kernel.TableLayout;

namespace Rtls.Fdtd.Kernel;

/// <summary>
/// The inner loop: the leapfrog update of Yee, "Numerical solution of initial boundary value problems involving Maxwell's
/// equations in isotropic media" (1966). The magnetic and electric updates are the same code, with differences taken forward
/// or backward. Type arguments stand for constants: the compiler makes a loop without branches for each kind of row.
/// </summary>
/// <remarks>
/// Six pointers move along a row together. Nothing checks them in a release build; a debug build does after every row.
/// <code>
/// target   FieldLayout  the field to advance
/// source   FieldLayout  the other field, whose curl drives it
/// besideY  FieldLayout  the source one plane away: above to advance H, below to advance E
/// besideZ  FieldLayout  the source one row away, likewise
/// alongX   TableLayout  the coefficients of differences along x
/// extra    ExtraLayout  material data and absorber memories
/// </code>
/// </remarks>
[SkipLocalsInit]
internal static unsafe class RowKernel
{
    private interface ISwitch
    {
        static abstract bool IsOn { get; }
    }

    public static delegate*<RowRun*, void> For(bool magnetic, RowKind kind) => magnetic ? For<On>(kind) : For<Off>(kind);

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

    // The absorber's recursive convolution. See Derivative.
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
            byte* target = run->Target, source = target - (way * MagneticOffset * stride);
            byte* farEnd = run->AlongX + stride - (EndColumns * sizeof(float));
            byte* besideY = source + (way * run->PlaneBytes), besideZ = source + (way * ComponentsPerRow * stride);
            var extra = run->Extra;
            var y = new Lanes(&run->AlongY);
            var rate = new Vector<float>(run->RelaxationRate);
            for (int row = 0; row < run->Rows; row++)
            {
                var z = new Lanes(run->AlongZ + row);
                byte* alongX = run->AlongX;
                End(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
                while (alongX < farEnd)
                {
                    Next<Off>(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
                }

                End(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);

                // The pointers have passed along one component, and skip the others to reach the next row.
                target += (ComponentsPerRow - 1) * stride;
                source += (ComponentsPerRow - 1) * stride;
                besideY += (ComponentsPerRow - 1) * stride;
                besideZ += (ComponentsPerRow - 1) * stride;
                AssertRowsDone(run, row + 1, target, source, besideY, besideZ, alongX, extra);
            }
        }

        /// <summary>The kernel only ever adds to its pointers. They must arrive where the layouts put the next row.</summary>
        [Conditional("DEBUG")]
        private static void AssertRowsDone(
            RowRun* run, int rows, byte* target, byte* source, byte* besideY, byte* besideZ, byte* alongX, Vector<float>* extra)
        {
            nint stride = run->ComponentBytes, rowBytes = ComponentsPerRow * stride, way = TMagnetic.IsOn ? 1 : -1;
            var kind = (TAbsorbY.IsOn ? RowKind.AbsorbY : 0) | (TAbsorbZ.IsOn ? RowKind.AbsorbZ : 0)
                | (TMaterial.IsOn ? RowKind.Material : 0) | (TLossy.IsOn ? RowKind.Lossy : 0);
            long extraFloats = (long)rows * RowFloats(kind, (int)stride / sizeof(float));
            Debug.Assert(alongX == run->AlongX + stride, "The ends and the middle do not add up to a row.");
            Debug.Assert(target == run->Target + (rows * rowBytes), "The target missed the next row.");
            Debug.Assert(target - source == way * MagneticOffset * stride, "The source is not the target's other field.");
            Debug.Assert(besideY - source == way * run->PlaneBytes, "The neighbour along y is not one plane away.");
            Debug.Assert(besideZ - source == way * rowBytes, "The neighbour along z is not one row away.");
            Debug.Assert((float*)extra - (float*)run->Extra == extraFloats, "The row's extra data was read with another layout.");
        }

        // The columns at one end of a row: one vector, or two of 128 bits.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void End(
            ref byte* target, ref byte* source, ref byte* besideY, ref byte* besideZ, ref byte* alongX, ref Vector<float>* extra,
            nint stride, Lanes y, Lanes z, Vector<float> rate)
        {
            Next<On>(ref target, ref source, ref besideY, ref besideZ, ref alongX, ref extra, stride, y, z, rate);
            if (Vector<float>.Count < LeastEndColumns)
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
            extra += TLossy.IsOn ? LossyVectors : TMaterial.IsOn ? LosslessVectors : 0;
            Vector<float> gx = Load(source), gy = Load(source + (Y * stride)), gz = Load(source + (Z * stride));
            var sumX = Begin(target, material, rate);
            var sumY = Begin(target + (Y * stride), material + Y, rate);
            var sumZ = Begin(target + (Z * stride), material + Z, rate);

            // The six terms of the curl, each named for the sum that it joins and the axis of its difference.
            byte* besideX = source + (TMagnetic.IsOn ? sizeof(float) : -sizeof(float));
            Vector<float> xScale = Load(alongX + (Scales * stride));
            Vector<float> zByX = Load(besideX + (Y * stride)) - gy, yByX = gz - Load(besideX + (Z * stride));
            (sumZ, sumY) = (Fma(xScale, zByX, sumZ), Fma(xScale, yByX, sumY));
            if (TAbsorbX.IsOn)
            {
                Vector<float> scale = Load(alongX + (MemoryScales * stride)), decay = Load(alongX + (Decays * stride));
                sumZ = Fma(scale, Remember(extra, decay, zByX), sumZ);
                sumY = Fma(scale, Remember(extra + 1, decay, yByX), sumY);
                extra += MemoriesPerAxis;
            }

            Vector<float> xByY = Load(besideY + (Z * stride)) - gz, zByY = gx - Load(besideY);
            (sumX, sumZ) = (Fma(y.Scale, xByY, sumX), Fma(y.Scale, zByY, sumZ));
            if (TAbsorbY.IsOn)
            {
                sumX = Fma(y.MemoryScale, Remember(extra, y.Decay, xByY), sumX);
                sumZ = Fma(y.MemoryScale, Remember(extra + 1, y.Decay, zByY), sumZ);
                extra += MemoriesPerAxis;
            }

            Vector<float> yByZ = Load(besideZ) - gx, xByZ = gy - Load(besideZ + (Y * stride));
            (sumY, sumX) = (Fma(z.Scale, yByZ, sumY), Fma(z.Scale, xByZ, sumX));
            if (TAbsorbZ.IsOn)
            {
                sumY = Fma(z.MemoryScale, Remember(extra, z.Decay, yByZ), sumY);
                sumX = Fma(z.MemoryScale, Remember(extra + 1, z.Decay, xByZ), sumX);
                extra += MemoriesPerAxis;
            }

            Finish(target, material, sumX);
            Finish(target + (Y * stride), material + Y, sumY);
            Finish(target + (Z * stride), material + Z, sumZ);
            target += sizeof(Vector<float>);
            source += sizeof(Vector<float>);
            besideY += sizeof(Vector<float>);
            besideZ += sizeof(Vector<float>);
            alongX += sizeof(Vector<float>);
        }

        // In air the curl is added straight onto the field. In material it is gathered first, to be scaled; with loss, the
        // sum starts from the relaxation's lag behind the field, which is also moved on here. See Coefficients.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<float> Begin(byte* field, Vector<float>* material, Vector<float> rate)
        {
            if (!TLossy.IsOn)
            {
                return TMaterial.IsOn ? Vector<float>.Zero : Load(field);
            }

            var lag = Fma(-material[Strengths], Load(field), material[States]);
            material[States] = Fma(-rate, lag, material[States]);
            return lag;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Finish(byte* field, Vector<float>* material, Vector<float> sum) =>
            (TMaterial.IsOn ? Fma(material[Factors], sum, Load(field)) : sum).Store((float*)field);
    }
}
