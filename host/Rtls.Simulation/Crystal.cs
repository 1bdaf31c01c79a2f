using Rtls.Firmware.Radios;

namespace Rtls.Simulation;

/// <summary>A radio's counter against true time: it starts anywhere, runs fast or slow, and wanders.</summary>
internal sealed class Crystal
{
    public const double WrapS = (RadioTicks.Mask + 1) / TicksPerS;
    public const double WanderPerRootS = 0.3e-9;

    private const double TicksPerS = RadioTicks.PerMillisecond * 1e3;
    private const double LargestOffset = 10e-6;
    private const double StepS = 0.05;

    /// <summary>A minute. A delayed send looks a wrap ahead at most, and nothing looks as far back.</summary>
    private const int KeptSteps = 1200;

    private readonly Random _random;
    private readonly List<(double Ticks, double TicksPerS)> _steps;
    private long _firstStep;

    public Crystal(Random random)
    {
        _random = random;
        _steps = [(random.NextInt64(RadioTicks.Mask), TicksPerS * (1 + random.Between(-LargestOffset, LargestOffset)))];
    }

    /// <summary>What the 40-bit counter shows.</summary>
    public long Read(double timeS) => (long)Math.Round(Count(timeS)) & RadioTicks.Mask;

    /// <summary>The first moment from <paramref name="nowS"/> on at which the counter shows a value.</summary>
    public double Next(long ticks, double nowS)
    {
        double count = Math.Round(Count(nowS)) + ((ticks - Read(nowS)) & RadioTicks.Mask), timeS = nowS;

        // Each pass shrinks the error by the crystal's offset, so four reach the limit of a double.
        for (int pass = 0; pass < 4; pass++)
        {
            timeS += (count - Count(timeS)) / TicksPerS;
        }

        return timeS;
    }

    private double Count(double timeS)
    {
        long step = (long)(timeS / StepS);
        while (_firstStep + _steps.Count <= step)
        {
            if (_steps.Count == 2 * KeptSteps)
            {
                _steps.RemoveRange(0, KeptSteps);
                _firstStep += KeptSteps;
            }

            var (ticks, rate) = _steps[^1];
            _steps.Add((ticks + (rate * StepS), rate + (TicksPerS * WanderPerRootS * Math.Sqrt(StepS) * _random.Gaussian())));
        }

        var start = _steps[(int)(step - _firstStep)];
        return start.Ticks + (start.TicksPerS * (timeS - (step * StepS)));
    }
}
