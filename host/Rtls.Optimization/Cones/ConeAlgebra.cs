using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization.Cones;

/// <summary>The Jordan algebra of the cone u[0] >= |u[1..]|. With one entry it is that of the non-negative numbers.</summary>
internal static class ConeAlgebra
{
    /// <summary>The root of u[0]^2 - |u[1..]|^2: positive inside the cone, NaN outside.</summary>
    public static double Depth(double[] u)
    {
        double tail = Norm(u.AsSpan(1));
        return Math.Sqrt(u[0] - tail) * Math.Sqrt(u[0] + tail);
    }

    public static double[] Product(double[] u, double[] v)
    {
        double[] result = Scaled(u[0], v);
        AddScaled(result, v[0], u);
        result[0] = Dot(u, v);
        return result;
    }

    /// <summary>The x whose product with <paramref name="u"/> is <paramref name="v"/>.</summary>
    public static double[] Quotient(double[] v, double[] u)
    {
        double depth = Depth(u);
        double head = ((u[0] * v[0]) - Dot(u.AsSpan(1), v.AsSpan(1))) / (depth * depth);
        double[] result = Scaled(1 / u[0], v);
        AddScaled(result, -head / u[0], u);
        result[0] = head;
        return result;
    }

    /// <summary>The multiple of a direction that leads from an inner point to the boundary; infinite if none does.</summary>
    public static double StepToBoundary(double[] point, double[] direction)
    {
        double depth = Depth(point);
        double head = ((point[0] * direction[0]) - Dot(point.AsSpan(1), direction.AsSpan(1))) / depth;
        double[] tail = direction[1..];
        AddScaled(tail, -(head + direction[0]) / (point[0] + depth), point.AsSpan(1));
        return depth / Math.Max(0, Norm(tail) - head);
    }
}
