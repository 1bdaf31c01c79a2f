using System.Numerics;

namespace Rtls.Optimization.Cones;

/// <summary>Arithmetic on short arrays, where a matrix library's dispatch and threads would cost more than the sums.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    public static double[] Difference(double[] a, double[] b) => Plus(a, -1, b);

    public static double[] Sum(double[] a, double[] b) => Plus(a, 1, b);

    public static double[] Product(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x * y)];

    public static double[] Axis(int count, int index, double length)
    {
        double[] axis = new double[count];
        axis[index] = length;
        return axis;
    }

    public static double Distance(double[] a, double[] b) => Math.Sqrt(SquaredDistance(a, b));

    public static double SquaredDistance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }

    /// <summary>The point a share of the way along a line; the share may lie outside 0 to 1.</summary>
    public static double[] Between(double[] from, double[] to, double share) => Plus(from, share, Difference(to, from));

    public static double[] Plus(double[] a, double factor, double[] b)
    {
        double[] result = [.. a];
        AddScaled(result, factor, b);
        return result;
    }

    public static double[] Scaled(double factor, ReadOnlySpan<double> a)
    {
        double[] result = new double[a.Length];
        AddScaled(result, factor, a);
        return result;
    }

    /// <summary>Nothing is summed across lanes, so the result does not depend on the processor's vector width.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> a)
    {
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (factor * new Vector<double>(a[i..]))).CopyTo(target[i..]);
        }

        for (; i < a.Length; i++)
        {
            target[i] += factor * a[i];
        }
    }
}
