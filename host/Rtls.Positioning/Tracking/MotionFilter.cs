using Rtls.Positioning.Solving;

namespace Rtls.Positioning.Tracking;

/// <summary>A constant-velocity Kalman filter whose measurements are weighted down as they stray from the prediction.</summary>
internal sealed class MotionFilter(Space space)
{
    /// <summary>People, carts and indoor drones change speed by about 1 m/s in a second. In (m/s)^2 a second.</summary>
    private const double Agility = 1;

    /// <summary>A brisk walk, in (m/s)^2.</summary>
    private const double StartSpeedVariance = 2 * 2;

    /// <summary>After this long without a measurement the prediction is worth nothing.</summary>
    private const double MaxGapS = 2;

    private double _timeS = double.NegativeInfinity;
    private Vec3 _velocity;
    private Mat3 _crossCovariance;
    private Mat3 _velocityCovariance;

    public Vec3 Position { get; private set; }

    public Mat3 Covariance { get; private set; }

    public void Start(double timeS, in Estimate estimate)
    {
        (_timeS, Position, Covariance) = (timeS, estimate.Position, estimate.Covariance);
        (_velocity, _crossCovariance, _velocityCovariance) = (default, default, StartSpeedVariance * space.Identity);
    }

    /// <summary>Moves the track on. False if there is none to move, and it must be started.</summary>
    public bool TryPredict(double timeS)
    {
        double dt = Math.Max(0, timeS - _timeS);
        if (dt > MaxGapS)
        {
            return false;
        }

        var walk = Agility * dt * space.Identity;
        _timeS += dt;
        Position += dt * _velocity;
        Covariance += dt * (_crossCovariance + _crossCovariance.Transposed()) + dt * dt * (_velocityCovariance + 1.0 / 3 * walk);
        _crossCovariance += dt * (_velocityCovariance + 0.5 * walk);
        _velocityCovariance += walk;
        return true;
    }

    /// <summary>The squared Mahalanobis distance of a position from the track.</summary>
    public double Surprise(in Estimate estimate)
    {
        var error = estimate.Position - Position;
        return error.Dot(space.Invert(Covariance + estimate.Covariance) * error);
    }

    public void Update(in Estimate estimate)
    {
        double weight = Cauchy.Weight(Surprise(estimate) / space.Dimensions);
        var precision = space.Invert(Covariance + 1 / weight * estimate.Covariance);
        Correct(precision, precision * (estimate.Position - Position));
    }

    /// <summary>Takes one number that depends on the position, given its residual and gradient.</summary>
    public void Update(double residual, Vec3 gradient, double variance)
    {
        double predicted = gradient.Dot(Covariance * gradient);
        double total = predicted + variance / Cauchy.Weight(residual * residual / (predicted + variance));
        Correct(Mat3.Outer(1 / total * gradient, gradient), residual / total * gradient);
    }

    /// <summary>The Kalman update, given H' S^-1 H and H' S^-1 times the innovation.</summary>
    private void Correct(in Mat3 precision, Vec3 pull)
    {
        var crossGain = precision * _crossCovariance;
        Position += Covariance * pull;
        _velocity += pull * _crossCovariance;
        _velocityCovariance = (_velocityCovariance - _crossCovariance.Transposed() * crossGain).Symmetrized();
        _crossCovariance -= Covariance * crossGain;
        Covariance = (Covariance - Covariance * precision * Covariance).Symmetrized();
    }
}
