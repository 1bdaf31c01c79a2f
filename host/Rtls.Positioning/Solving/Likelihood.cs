namespace Rtls.Positioning.Solving;

/// <summary>How well a guess explains a blink, and the way to a better one.</summary>
/// <param name="Information">The inverse covariance of the position, with the bias eliminated.</param>
/// <param name="Agreeing">How many arrivals are no outliers.</param>
internal readonly record struct Fit(Guess Guess, double Cost, Mat3 Information, int Agreeing);

/// <summary>Robust maximum likelihood for one blink. The time of sending is an unknown, so no anchor is the reference.</summary>
internal readonly ref struct Likelihood(Space space, ReadOnlySpan<Arrival> arrivals)
{
    private const int MaxSteps = 40;
    private const double ConvergedM = 2e-4;

    /// <summary>A prior this many site radii wide moves no real fix, but keeps an undetermined one finite.</summary>
    private const double PriorRadii = 30;

    private readonly ReadOnlySpan<Arrival> _arrivals = arrivals;
    private readonly double _priorWeight = 1 / (PriorRadii * PriorRadii * space.RadiusM * space.RadiusM);

    /// <summary>Levenberg-Marquardt on reweighted least squares, to the nearest minimum.</summary>
    public Fit Refine(Guess start)
    {
        var here = Linearize(start);
        double damping = 0;
        for (int i = 0; i < MaxSteps; i++)
        {
            var step = space.Invert(here.Fit.Information + damping * space.Identity) * here.Pull;
            double biasStepM = here.MeanResidualM - here.MeanGradient.Dot(step);
            if (step.LengthSquared + biasStepM * biasStepM < ConvergedM * ConvergedM)
            {
                break;
            }

            var there = Linearize(new Guess(here.Fit.Guess.Position + step, here.Fit.Guess.BiasM + biasStepM));
            if (there.Fit.Cost < here.Fit.Cost)
            {
                (here, damping) = (there, damping / 4);
            }
            else
            {
                damping = Math.Max(8 * damping, 1e-3 * here.Fit.Information.Trace);
            }
        }

        return here.Fit;
    }

    public bool Agrees(in Arrival arrival, Guess guess)
    {
        double residualM = arrival.PseudorangeM - guess.BiasM - space.Range(arrival.Anchor, guess.Position, out _);
        return residualM * residualM < Cauchy.Outlier * arrival.Variance;
    }

    private Linearization Linearize(Guess guess)
    {
        var toMiddle = space.Middle - guess.Position;
        var information = _priorWeight * space.Identity;
        Vec3 pull = _priorWeight * toMiddle, gradients = default;
        double cost = _priorWeight * toMiddle.LengthSquared, weights = 0, residuals = 0;
        int agreeing = 0;
        foreach (var arrival in _arrivals)
        {
            double residualM = arrival.PseudorangeM - guess.BiasM - space.Range(arrival.Anchor, guess.Position, out var gradient);
            double square = residualM * residualM / arrival.Variance, weight = Cauchy.Weight(square) / arrival.Variance;
            var weighted = weight * gradient;
            cost += Cauchy.Cost(square);
            agreeing += square < Cauchy.Outlier ? 1 : 0;
            information += Mat3.Outer(weighted, gradient);
            pull += residualM * weighted;
            gradients += weighted;
            residuals += weight * residualM;
            weights += weight;
        }

        var meanGradient = 1 / weights * gradients;
        var fit = new Fit(guess, cost, information - Mat3.Outer(gradients, meanGradient), agreeing);
        return new Linearization(fit, pull - residuals * meanGradient, meanGradient, residuals / weights);
    }

    private readonly record struct Linearization(Fit Fit, Vec3 Pull, Vec3 MeanGradient, double MeanResidualM);
}
