using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rtls.Fdtd.Analysis;

/// <summary>Complex numbers with real and imaginary parts apart, as vector instructions want them.</summary>
internal sealed class ComplexArray(int length)
{
    public float[] Real { get; } = new float[length];

    public float[] Imaginary { get; } = new float[length];

    public Complex this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real[index], Imaginary[index]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Real[index], Imaginary[index]) = ((float)value.Real, (float)value.Imaginary);
    }

    public void Clear()
    {
        Array.Clear(Real);
        Array.Clear(Imaginary);
    }

    /// <summary>Adds a multiple of real values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Complex factor, ReadOnlySpan<float> values)
    {
        float real = (float)factor.Real, imaginary = (float)factor.Imaginary;
        int n = 0;
        for (; n <= values.Length - Vector<float>.Count; n += Vector<float>.Count)
        {
            var value = new Vector<float>(values[n..]);
            (new Vector<float>(Real, n) + (real * value)).CopyTo(Real, n);
            (new Vector<float>(Imaginary, n) + (imaginary * value)).CopyTo(Imaginary, n);
        }

        for (; n < values.Length; n++)
        {
            Real[n] += real * values[n];
            Imaginary[n] += imaginary * values[n];
        }
    }

    /// <summary>The sum of products with a stretch of another array. The length is a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Dot(ComplexArray other, int start)
    {
        Vector<float> real = default, imaginary = default;
        for (int n = 0; n < Real.Length; n += Vector<float>.Count)
        {
            Vector<float> a = new(Real, n), b = new(Imaginary, n);
            Vector<float> c = new(other.Real, start + n), d = new(other.Imaginary, start + n);
            real += (a * c) - (b * d);
            imaginary += (a * d) + (b * c);
        }

        return new Complex(Vector.Sum(real), Vector.Sum(imaginary));
    }
}
