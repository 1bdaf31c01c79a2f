using Rtls.Optimization;

namespace Rtls.Antennas.Tuning;

internal sealed record TuningOptions
{
    /// <summary>The start and the result on the fine mesh, and one run on each mesh.</summary>
    public const int LeastSimulations = 4;

    /// <summary>One of <see cref="Optimizer.Methods"/>.</summary>
    public string Method { get; init; } = Optimizer.Auto;

    public int Seed { get; init; }

    /// <summary>Every solver run counts. Null gives a budget that suits the method.</summary>
    public int? MaxSimulations { get; init; }

    /// <summary>For searching and checking. Two last runs on the fine mesh may come on top.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.MaxValue;

    public Action<TuningStep>? Progress { get; init; }

    /// <summary>The budget of a method that has no derivatives from its model.</summary>
    public static int UsualSimulations(int parameters) => 20 * (parameters + 5);
}
