using MathNet.Numerics.Distributions;

namespace Rtls.Simulation;

internal static class RandomExtensions
{
    /// <summary>A stream of its own for one part of the model, so that what it draws does not disturb the other parts.</summary>
    public static Random Fork(this Random random) => new(random.Next());

    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);
}
