namespace Rtls.Positioning;

/// <summary>A 3 x 3 matrix, by rows. A value type, because library matrices allocate at every step of a fix.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    public double Trace => X.X + Y.Y + Z.Z;

    public static Mat3 Diagonal(double x, double y, double z) => new(new(x, 0, 0), new(0, y, 0), new(0, 0, z));

    public static Mat3 Outer(Vec3 a, Vec3 b) => new(a.X * b, a.Y * b, a.Z * b);

    public Mat3 Transposed() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public Mat3 Symmetrized() => 0.5 * (this + Transposed());

    public Mat3 Inverse()
    {
        var cofactors = new Mat3(Y.Cross(Z), Z.Cross(X), X.Cross(Y));
        return 1 / X.Dot(cofactors.X) * cofactors.Transposed();
    }

    public static Mat3 operator +(in Mat3 a, in Mat3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Mat3 operator -(in Mat3 a, in Mat3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Mat3 operator *(double k, in Mat3 a) => new(k * a.X, k * a.Y, k * a.Z);

    public static Vec3 operator *(in Mat3 a, Vec3 v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    public static Vec3 operator *(Vec3 v, in Mat3 a) => v.X * a.X + v.Y * a.Y + v.Z * a.Z;

    public static Mat3 operator *(in Mat3 a, in Mat3 b) => new(a.X * b, a.Y * b, a.Z * b);
}
