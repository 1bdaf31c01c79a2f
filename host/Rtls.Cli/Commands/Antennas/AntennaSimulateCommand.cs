using System.CommandLine;
using Rtls.Antennas.Circuits;
using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Checks;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Files.Results;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Rf;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;

namespace Rtls.Cli.Commands.Antennas;

/// <summary><c>rtls antenna simulate</c>.</summary>
internal sealed class AntennaSimulateCommand(Terminal terminal)
{
    private const int DefaultPoints = 201;

    private readonly Argument<string> _file = new("FILE") { Description = "A design, a circuit or a board.json." };
    private readonly Option<double?> _from =
        FrequencyOption.One("--from", "The lowest frequency, such as 3.1GHz. A design's goals give a default.");
    private readonly Option<double?> _to = FrequencyOption.One("--to", "The highest frequency, which also sets the mesh.");
    private readonly Option<int?> _points =
        NumberOption.Whole("--points", 1, 100_001, $"Frequencies in the sweep. [default: {DefaultPoints}]");
    private readonly Option<string> _mesh = MeshOption.Create();
    private readonly Option<bool> _estimateError =
        new("--estimate-error") { Description = "Solve on the next finer mesh too, and say how far off the result may be." };
    private readonly Option<string> _out =
        new("--out") { Description = "Save the S-parameters as Touchstone: .s1p to .s4p, or .ts.", HelpName = "file" };
    private readonly Option<string> _farField = new("--far-field")
    {
        Description = "A folder for the first port's patterns and pulse responses, as tables and a report.",
        HelpName = "folder",
    };
    private readonly Option<double[]> _at = FrequencyOption.Repeated(
        "--at", "A frequency for --far-field; repeat for more. [default: UWB channels 5 and 9, or the best match]");
    private readonly Option<int?> _threads =
        NumberOption.Whole("--threads", 1, 256, "Cores to use. Results do not depend on it. [default: all cores]");
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new AntennaSimulateCommand(terminal).Build();

    private static void AddTouchstone(RunResults results, string? path, int ports)
    {
        if (path is not null)
        {
            results.AddFile(path);
            TouchstoneWriter.CheckExtension(path, ports);
        }
    }

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("simulate", "Solve a board or a circuit: S-parameters, far field, DC output.",
            "rtls antenna simulate board.json --from 3.1GHz --to 10.6GHz --points 151 --out board.s1p")
        {
            _file, _from, _to, _points, _mesh, _estimateError, _out, _farField, _at, _threads, _overwrite, _json,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(_at) is not null && result.GetResult(_farField) is null)
            {
                result.AddError("--at chooses the frequencies of the far field, so it needs --far-field.");
            }
        });
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var results = _overwrite.Begin(terminal, parsed, parsed.GetValue(_file));
        if (CircuitDesign.LoadIfCircuit(parsed.GetRequiredValue(_file)) is not { } circuit)
        {
            RunBoard(parsed, results, cancellation);
            return;
        }

        if (parsed.GetValue(_farField) is not null)
        {
            throw new InputException("A circuit has no far field.", "Leave out --far-field.", circuit.FilePath);
        }

        string? output = parsed.GetValue(_out);
        AddTouchstone(results, output, circuit.AtStart.Ports.Count);
        foreach (var idle in new Option[] { _mesh, _estimateError }.Where(o => parsed.GetResult(o) is { Implicit: false }))
        {
            terminal.Warn($"A circuit has no mesh, so {idle.Name} changes nothing.");
        }

        new CircuitSimulation(terminal, output, parsed.GetValue(_json)).Run(circuit, Sweep(parsed, circuit.Band), cancellation);
    }

    private void RunBoard(ParseResult parsed, RunResults results, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_file), mesh = parsed.GetRequiredValue(_mesh);
        string? output = parsed.GetValue(_out), folder = parsed.GetValue(_farField);
        var antenna = AntennaFile.Load(path);
        double[] sweepHz = Sweep(parsed, antenna.Design?.Band);
        AddTouchstone(results, output, antenna.Board.Ports.Count);

        RadiationRequest? request = null;
        if (folder is not null)
        {
            results.AddFolder(folder, Report.FileName);
            request = RadiationRequest.Within(FrequencyBand.Around(sweepHz), parsed.GetValue(_at) ?? []);
        }

        var fidelity = MeshOption.Parse(mesh);
        var options = new SolverOptions(sweepHz, MeshRules.For(fidelity))
        {
            Threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
            RecordFarField = request is not null,
            Audit = true,
        };
        var solution = Solve(path, antenna, options, cancellation);
        if (output is not null)
        {
            TouchstoneWriter.Write(
                output, solution.Network, [$"{antenna.Name}, simulated by rtls on the {mesh} mesh", .. solution.Warnings]);
        }

        var radiation = request is null ? null : StatusLine.While(
            terminal, "far field", () => request.Evaluate(solution.Network, hz => solution.FarFieldAt(hz, cancellation)));
        if (radiation is not null)
        {
            solution = solution with { Warnings = [.. solution.Warnings, .. radiation.Doubts] };
            RadiationTables.Write(folder!, radiation);
            RadiationPage.Of(antenna, mesh, solution, radiation).Write(Report.PathIn(folder!));
        }

        solution.Warnings.ToList().ForEach(terminal.Warn);
        var error = parsed.GetValue(_estimateError) ? MeshError.Of(fidelity, solution.Network, OnPartner()) : null;
        SolutionOutput.Print(terminal, solution, radiation, error, parsed.GetValue(_json));
        if (folder is not null && !parsed.GetValue(_json))
        {
            terminal.Out.WriteLine($"Report: {Report.PathIn(folder)}");
        }

        Network OnPartner()
        {
            var rules = MeshRules.For(MeshError.PartnerOf(fidelity));
            var other = options with { Rules = rules, RecordFarField = false, Audit = false };
            return Solve(path, antenna, other, cancellation).Network;
        }
    }

    private double[] Sweep(ParseResult parsed, FrequencyBand? goals)
    {
        if ((parsed.GetValue(_from) ?? goals?.LowHz, parsed.GetValue(_to) ?? goals?.HighHz) is not (double fromHz, double toHz))
        {
            throw new InputException("The file names no frequencies.", "Give them, as in --from 3.1GHz --to 10.6GHz.");
        }

        int points = parsed.GetValue(_points) ?? (fromHz == toHz ? 1 : DefaultPoints);
        var band = new FrequencyBand(fromHz, toHz);
        if (fromHz > toHz)
        {
            throw new InputException($"The sweep runs backwards, from {band}.", "Put the lower frequency in --from.");
        }

        return (points == 1) == (fromHz == toHz) ? band.Sweep(points) : throw new InputException(
            $"{points} points do not fit a sweep from {band}.", "Give 2 or more, or 1 with --from equal to --to.");
    }

    private Solution Solve(string path, AntennaFile antenna, SolverOptions options, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal);
        void Show(SolverProgress p) => status.Show(
            $"port {p.Port + 1} of {antenna.Board.Ports.Count}, step {p.Steps}, energy {Physics.PowerDb(p.EnergyLeft):F0} dB"
            + (double.IsFinite(p.Change) ? $", spectra within {p.Change:G2}" : ""));
        return InputException.Within(path, () => Solver.Solve(antenna.Board, options with { Progress = Show }, cancellation));
    }
}
