using System.Net;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Storing;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Sites;

namespace Rtls.Tests.Campaigns;

/// <summary>What happens to a stored campaign when a run fails, or two meet in one file.</summary>
public sealed class MishapTests : IDisposable
{
    private static readonly CampaignSetup Setup = VirtualRoom.Plan(1, repeats: 100).Setup;

    private readonly PlanFolder _folder = new();

    private string Stored => Path.Combine(_folder.Store, "a.campaign");

    public void Dispose() => _folder.Dispose();

    private static Take Taken(int stand, bool simulated = false) =>
        new(Setup.Stands.ElementAt(stand), 0, [new TakenFix(0.5, new(1, 2))], simulated);

    [Fact]
    public async Task A_run_that_fails_at_once_leaves_no_campaign()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        string busyPort = $"{((IPEndPoint)other.LocalEndpoint).Port}";

        CliRun[] runs =
        [
            await _folder.Simulate("a", $"{PlanFolder.Plan}[[antenna]]\nname = 'new'\ndesign = 'missing.toml'"),
            await _folder.Simulate("b", PlanFolder.Plan, "--redo", "t1"),
            await _folder.Campaign("run", _folder.Scratch.Write("c.toml", PlanFolder.Plan), "--mqtt-port", busyPort),
        ];

        Assert.Equal([2, 2, 1], runs.Select(run => run.ExitCode));
        Assert.Empty(Directory.GetFiles(_folder.Store));
    }

    [Fact]
    public void A_take_is_not_saved_under_the_plan_of_another_run()
    {
        using var first = CampaignStore.OpenFor(Stored, Setup);
        using var second = CampaignStore.OpenFor(
            Stored, Setup with { Anchors = [.. Setup.Anchors.Select(anchor => anchor with { Antenna = "new" })] });

        var error = Assert.Throws<InputException>(() => first.Save(Taken(0), []));

        Assert.Contains("with another antenna", error.Cause);
        Assert.Empty(second.Takes());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Simulated_and_measured_takes_do_not_mix(bool simulated)
    {
        using var store = CampaignStore.OpenFor(Stored, Setup);
        store.Save(Taken(0, !simulated) with { Fixes = [] }, []);
        store.Save(Taken(1, simulated), []);

        Assert.Contains("would spoil", Assert.Throws<InputException>(() => store.Save(Taken(1, !simulated), [])).Cause);

        Assert.Equal(simulated, store.Read().Simulated);
    }

    [Fact]
    public async Task A_run_for_real_anchors_says_that_the_stands_so_far_are_simulated()
    {
        await _folder.Simulate("a");

        var run = await _folder.Campaign("run", _folder.Scratch.PathOf("a.toml"), "--mqtt-port", "0");

        Assert.Contains("To measure with real anchors, give --name", run.Error);
    }

    [Fact]
    public async Task A_take_that_is_being_saved_never_looks_skipped()
    {
        using var writer = CampaignStore.OpenFor(Stored, Setup);
        using var reader = CampaignStore.Open(Stored);
        writer.Save(Taken(0) with { Fixes = [.. Enumerable.Repeat(new TakenFix(0.5, new(1, 2)), 5000)] }, []);

        var takes = Enumerable.Range(1, 40).Select(n => Taken(n)).ToList();
        var saving = Task.Run(() => takes.ForEach(take => writer.Save(take, [])), TestContext.Current.CancellationToken);
        int skipped = 0;
        while (!saving.IsCompleted)
        {
            skipped += reader.Takes().Count(take => take.IsSkipped);
        }

        await saving;
        Assert.Equal((0, 41), (skipped, reader.Takes().Count));
    }

    [Fact]
    public void A_disk_that_fails_is_named_and_the_earlier_takes_stay()
    {
        using var store = CampaignStore.OpenFor(Stored, Setup);
        store.Save(Taken(0), []);

        // SQLite can then no more write its journal than on a full disk.
        Directory.CreateDirectory($"{Stored}-journal");
        var error = Assert.Throws<IOException>(() => store.Save(Taken(1), []));
        Directory.Delete($"{Stored}-journal");
        store.Save(Taken(2), []);

        Assert.Matches("a.campaign: The stand could not be saved: .* earlier stands are safe", error.Message);
        Assert.Equal([Taken(0).Stand, Taken(2).Stand], store.Takes().Select(take => take.Stand));
    }

    [Theory]
    [InlineData("UPDATE anchor SET address = 'door'")]
    [InlineData("UPDATE take SET saved_utc = 'noon'")]
    [InlineData("UPDATE take SET repeat = 1 << 40")]
    public async Task A_damaged_value_is_one_line_in_the_list(string damage)
    {
        using (var store = CampaignStore.OpenFor(Stored, Setup))
        using (var database = Sqlite.Connection(Stored, SqliteOpenMode.ReadWrite))
        {
            store.Save(Taken(0), []);
            database.Open();
            database.Execute(damage);
        }

        var run = await _folder.Campaign("list");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("a.campaign: The campaign cannot be opened", run.Error);
    }
}
