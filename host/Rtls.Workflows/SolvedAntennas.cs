using Rtls.Antennas.Designs;
using Rtls.Campaigns.Plans;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Files.Tables;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;
using Rtls.Simulation;

namespace Rtls.Workflows;

/// <summary>An antenna on one channel: its match, and what it does to the channel's pulse in each direction.</summary>
internal sealed record SolvedAntenna(AntennaFile File, Network Network, ChannelResponse Pulse);

/// <summary>Solves the designs that a plan names, each once and all on one mesh, for the virtual site and predictions.</summary>
internal sealed class SolvedAntennas(CampaignPlan plan, Fidelity fidelity, Narrator narrator, CancellationToken cancellation)
{
    private readonly Dictionary<string, SolvedAntenna> _solved = [];

    /// <param name="onEveryAnchor">A design to put in place of the plan's.</param>
    public Equipment Equip(string? onEveryAnchor = null)
    {
        var byType = plan.Setup.Antennas.ToDictionary(type => type, type => TableOf(type, onEveryAnchor));
        var byAnchor = plan.Setup.Anchors.ToDictionary(anchor => anchor.Name, anchor => byType[anchor.Antenna]);
        var onTags = plan.Simulation.TagDesign is { } design ? Solve(design).Pulse.Table : DirectionTable.Isotropic;
        return new Equipment(name => byAnchor[name], onTags);
    }

    public SolvedAntenna Solve(string path)
    {
        if (_solved.TryGetValue(Path.GetFullPath(path), out var known))
        {
            return known;
        }

        var channel = plan.Setup.Channel;
        var options = new SolverOptions(channel.FrequenciesHz, MeshRules.For(fidelity))
        {
            RecordFarField = true,
            Audit = true,
            Progress = progress => narrator.Status($"solving {Path.GetFileName(path)}, step {progress.Steps}"),
        };
        return _solved[Path.GetFullPath(path)] = InputException.Within(path, () =>
        {
            var file = AntennaFile.Load(path);
            var solution = Solver.Solve(file.Board, options, cancellation);
            foreach (string warning in solution.Warnings)
            {
                narrator.Warn($"{path}: {warning}");
            }

            var field = solution.FarFieldAt(channel.FrequenciesHz, cancellation);
            return new SolvedAntenna(file, solution.Network, new ChannelResponse(field, channel));
        });
    }

    private DirectionTable TableOf(string type, string? instead)
    {
        if ((instead ?? plan.Designs.GetValueOrDefault(type)) is { } path)
        {
            return Solve(path).Pulse.Table;
        }

        narrator.Warn($"The antenna {TableReader.Quote(type)} has no design in the plan, so it is taken as ideal.");
        return DirectionTable.Isotropic;
    }
}
