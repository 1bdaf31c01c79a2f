using System.CommandLine;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Fdtd;

namespace Rtls.Cli.Commands.Antennas;

/// <summary>The options of an antenna's optimization, and its progress line, for the commands that run one.</summary>
internal sealed class TuningArguments
{
    private readonly SearchOptions _search = new(
        TuningOptions.LeastSimulations, "The budget of solver runs. [default: 100 with solver-jacobian, else more]");

    public void AddTo(Command command) => _search.AddTo(command);

    public TuningResult Optimize(Terminal terminal, ParseResult parsed, Design design, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal, "simulating the start");
        return AntennaOptimizer.Optimize(design, Options(parsed, status), cancellation);
    }

    public TuningOptions Options(ParseResult parsed, StatusLine status) => Options(parsed) with
    {
        Progress = step => status.Show(
            $"simulation {step.Number}, {step.Fidelity.Name()} mesh: "
            + (double.IsNaN(step.AreaMm2) ? "no valid board" : $"{step.WorstS11Db:F2} dB, {step.AreaMm2:F1} mm^2")),
    };

    public TuningOptions Options(ParseResult parsed) => new()
    {
        Method = parsed.GetRequiredValue(_search.Method),
        Seed = parsed.GetValue(_search.Seed) ?? 0,
        MaxSimulations = parsed.GetValue(_search.MaxSimulations),
        MaxTime = _search.MaxTime(parsed),
    };
}
