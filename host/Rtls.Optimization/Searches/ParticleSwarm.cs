namespace Rtls.Optimization;

/// <summary>A swarm with Clerc's constriction, in which each particle is drawn to its own best and to the swarm's.</summary>
internal static class ParticleSwarm
{
    private const double Constriction = 0.73;
    private const double Pull = 2.05;

    public static StopReason Search(Simulator simulator, Sample start)
    {
        var random = new Random(simulator.Options.Seed);
        int count = start.Design.Length;
        var particles = random.Population(simulator, start, 10 + (int)(2 * Math.Sqrt(count)));
        var bests = particles;
        double[][] velocities = [.. particles.Select(_ => new double[count])];
        while ((simulator.Radius = Candidate.Spread([.. bests, .. particles])) >= simulator.Options.Tolerance)
        {
            double[] leader = Candidate.Rank(bests)[0].Point;
            foreach (var (i, particle) in particles.Index())
            {
                velocities[i] = [.. particle.Point.Select((x, d) =>
                    Velocity(velocities[i][d], x, bests[i].Point[d], leader[d], random.NextDouble(), random.NextDouble()))];
            }

            particles = Candidate.Run(
                simulator, particles.Select((particle, i) => Cones.Vectors.Sum(particle.Point, velocities[i])));
            bests = [.. bests.Zip(particles, (best, particle) => particle.Beats(best) ? particle : best)];
        }

        return StopReason.SmallRadius;
    }

    /// <summary>
    /// A particle that would leave the bounds goes half the way to them, so that the swarm does not stick there.
    /// </summary>
    public static double Velocity(double last, double x, double ownBest, double swarmBest, double ownDraw, double swarmDraw)
    {
        double velocity = Constriction * (last + (Pull * ownDraw * (ownBest - x)) + (Pull * swarmDraw * (swarmBest - x)));
        return x + velocity is >= 0 and <= 1 ? velocity : (Math.Clamp(x + velocity, 0, 1) - x) / 2;
    }
}
