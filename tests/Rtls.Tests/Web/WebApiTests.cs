using System.Text.Json;
using Microsoft.Data.Sqlite;
using Rtls.Campaigns.Plans;
using Rtls.Campaigns.Storing;
using Rtls.Campaigns.Walking;
using Rtls.Files;
using Rtls.Sites;
using Rtls.Tests.Server;
using Rtls.Web.Walking;

namespace Rtls.Tests.Web;

/// <summary>The page's routes, with no browser.</summary>
public sealed class WebApiTests : IAsyncDisposable
{
    private readonly WebHall _hall = new();
    private HttpClient _http;
    private WalkClient _walk;

    public ValueTask DisposeAsync() => _hall.DisposeAsync();

    [Fact]
    public async Task A_take_that_cannot_be_saved_waits_and_the_command_line_goes_on_from_it()
    {
        await ServeAsync();
        _hall.Simulate();
        await _walk.OrderAsync("start", _hall.PlanPath);
        Directory.Move(_hall.Store, $"{_hall.Store} away");

        var failed = await _walk.MeasureAsync();
        Assert.Contains("stock.campaign", failed.GetProperty("save_error").GetString());
        Assert.Equal(3, failed.GetProperty("left").GetInt32());
        Directory.Move($"{_hall.Store} away", _hall.Store);
        Assert.Null((await _walk.OrderAsync("keep")).GetProperty("save_error").GetString());
        await _walk.OrderAsync("stop");

        var door = Assert.Single(_hall.Takes("stock"));
        Assert.True(door is { Simulated: true, IsSkipped: false });
        Assert.Contains("1 of 3 stands already", (await _hall.Campaign("run", _hall.PlanPath, "--simulate")).Error);
        Assert.Equal(door.Fixes, _hall.Takes("stock")[0].Fixes);
        var resumed = await _walk.OrderAsync("start", _hall.PlanPath);
        Assert.InRange(resumed.GetProperty("figures").GetProperty("accuracy_m").GetDouble(), 0.001, 0.3);
    }

    [Fact]
    public async Task The_engine_goes_on_while_a_save_waits_for_the_file()
    {
        await ServeAsync();
        _hall.Simulate();
        await _walk.OrderAsync("start", _hall.PlanPath);
        await Wait.Until(async () => await _http.Count("fixes") > 0);
        Task skipping;
        using (var otherProgram = Sqlite.Connection(_hall.PathOf("stock"), SqliteOpenMode.ReadWrite))
        {
            otherProgram.Open();
            otherProgram.Execute("BEGIN EXCLUSIVE");
            skipping = _walk.OrderAsync("skip");
            long before = await _http.Count("fixes");
            await Wait.Until(async () => await _http.Count("fixes") > before + 10);
            Assert.Equal(3, (await _walk.WalkAsync()).GetProperty("left").GetInt32());
            Assert.False(skipping.IsCompleted);
        }

        await skipping;
        Assert.Single(_hall.Takes("stock"));
    }

    [Fact]
    public async Task Of_many_orders_for_one_step_only_one_is_obeyed()
    {
        await ServeAsync();
        _hall.Hall.Scratch.Write("stock.toml", WebHall.Plan.Replace("repeats = 1", "repeats = 2"));
        await _walk.OrderAsync("start", _hall.PlanPath);
        var skip = new { step = await _walk.StepAsync(), order = "skip_point" };

        var answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => _walk.PostAsync(skip)));

        Assert.Equal([200, 409, 409, 409], answers.Select(answer => answer.Status).Order());
        Assert.Equal(["door", "door"], _hall.Takes("stock").Select(take => take.Stand.Point));
        Assert.Equal(2, (await _walk.OrderAsync("back")).GetProperty("stand").GetProperty("repeat").GetInt32());
        foreach (string order in new[] { "start", "keep", "redo", "dance", null })
        {
            Assert.Contains("is not possible now", await RefusalAsync(order, _hall.PlanPath));
        }
    }

    [Fact]
    public async Task Only_offered_plans_for_the_served_site_are_walked_and_only_inside_the_store()
    {
        var scratch = _hall.Hall.Scratch;
        string site = File.ReadAllText(_hall.Hall.Path);
        string PlanFor(string name, string old, string replacement)
        {
            scratch.Write($"{name}-site.toml", site.Replace(old, replacement));
            return scratch.Write($"{name}.toml", WebHall.Plan.Replace("site.toml", $"{name}-site.toml"));
        }

        string other = PlanFor("other", "\"hall\"", "\"barn\""), moved = PlanFor("moved", "[12, 6, 2.2]", "[11, 6, 2.2]");
        string broken = scratch.Write("broken.toml", "site = ");
        await ServeAsync();

        var plans = (await _http.Json("/web/plans")).GetProperty("plans").EnumerateArray();
        Assert.Equal(
            [(broken, false), (moved, false), (other, false), (_hall.PlanPath, true)],
            plans.Select(plan => (plan.GetProperty("file").GetString(), plan.GetProperty("problem").GetString() is null)));
        Assert.Contains("for the site 'barn', not 'hall'", await RefusalAsync("start", other));
        Assert.Contains("not those that the service hears", await RefusalAsync("start", moved));
        Assert.Contains("does not offer", await RefusalAsync("start", scratch.Write("unlisted.txt", WebHall.Plan)));
        Assert.Contains("cannot name a campaign", await RefusalAsync("start", _hall.PlanPath, "../outside"));
        Assert.Contains("No campaign is being walked", await RefusalAsync("measure"));
        Assert.Empty(Directory.GetFiles(scratch.Folder, "*.campaign", SearchOption.AllDirectories));

        var served = _hall.Hall.Site;
        Assert.Throws<InputException>(() => new PlanShelf(served, served.Zones[0], _hall.Hall.Path, [_hall.PlanPath]));
        var serve = await CliRun.Of("serve", _hall.Hall.Path, "--plan", other);
        Assert.True(serve.ExitCode == 2 && serve.Error.Contains("other.toml: This plan is for the site"), serve.Error);
    }

    [Fact]
    public async Task A_simulation_is_kept_out_of_a_measured_campaign()
    {
        var setup = PlanFile.Read(_hall.PlanPath).Setup;
        using (var store = CampaignStore.OpenFor(_hall.PathOf("stock"), setup))
        {
            store.Save(new Take(setup.Stands.First(), 0, [new TakenFix(0, new(6, 2))], Simulated: false), []);
        }

        await ServeAsync();
        _hall.Simulate();
        await _walk.OrderAsync("start", _hall.PlanPath);

        Assert.Contains("would spoil", (await _walk.MeasureAsync()).GetProperty("save_error").GetString());
        Assert.False(Assert.Single(_hall.Takes("stock")).Simulated);
    }

    [Fact]
    public async Task Comparisons_take_names_from_the_store_alone()
    {
        const string Table = $"point,tag,error_cm\n{WebHall.Odd},t,10\nq style='x',t,11\nr,t,12\n";
        Directory.CreateDirectory(_hall.Store);
        _hall.Hall.Scratch.Write("store/old.csv", Table);
        _hall.Hall.Scratch.Write("store/new.csv", Table.Replace(",1", ",4"));
        _hall.Hall.Scratch.Write("store/torn.campaign", "not one");
        string outside = _hall.Hall.Scratch.Write("outside.csv", Table);
        await ServeAsync();

        var listed = (await _http.Json("/web/campaigns")).GetProperty("campaigns").EnumerateArray();
        Assert.Equal([true, true, false], listed.Select(campaign => campaign.GetProperty("problem").GetString() is null));
        string html = (await _http.Json("/web/comparison?a=old&b=new")).GetProperty("html").GetString();
        Assert.Contains("new is less accurate than old, by 30.00 to 30.00 cm", html);
        Assert.Contains("q style=&#39;x&#39;", html);
        Assert.DoesNotMatch("<img|<style| style=['\"]", html);
        foreach (string b in new[] { "../outside", "../outside.csv", outside, "torn", "", "new&margin_m=NaN", "new&margin_m=0" })
        {
            Assert.Equal(400, await _http.Status($"/web/comparison.html?a=old&b={b}"));
        }
    }

    [Fact]
    public async Task All_but_the_pages_own_files_need_the_token_and_a_change_needs_the_pages_headers()
    {
        await ServeAsync();
        var stranger = _hall.Hall.Http($"{_http.BaseAddress}", token: null);
        using var page = await stranger.GetAsync("/", Hall.Cancellation);
        Assert.Matches("^default-src 'none'.*frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        foreach (string route in new[] { "status", "plans", "walk", "campaigns", "comparison", "comparison.html" })
        {
            Assert.Equal(401, await stranger.Status($"/web/{route}?token={Hall.Token}"));
            Assert.Equal(403, await _http.Status($"/web/{route}", ("Sec-Fetch-Site", "same-site")));
            Assert.Equal(403, await _http.Status($"/web/{route}", ("Host", "rebound.example")));
        }

        Assert.Equal(200, await stranger.Status("/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")));
        string start = JsonSerializer.Serialize(new { step = await _walk.StepAsync(), order = "start", plan = _hall.PlanPath });
        var (json, own) = ("application/json", ("X-Rtls-Page", "1"));
        Assert.Equal(401, (await new WalkClient(stranger).PostAsync(start, json, own)).Status);
        Assert.Equal(403, (await _walk.PostAsync(start, json)).Status);
        Assert.Equal(403, (await _walk.PostAsync(start, "text/plain", own)).Status);
        Assert.Equal(403, (await _walk.PostAsync(start, json, own, ("Origin", "http://127.0.0.1:1"))).Status);
        Assert.Equal(403, (await _walk.PostAsync(start, json, own, ("Sec-Fetch-Site", "cross-site"))).Status);
        foreach (string body in new[] { "", "null", "[]", "{\"step\": 1}", "{" })
        {
            Assert.Equal(400, (await _walk.PostAsync(body, json, own)).Status);
        }

        Assert.False(Directory.Exists(_hall.Store));
        Assert.Equal(200, (await _walk.PostAsync(start, json, own)).Status);
    }

    private async Task ServeAsync()
    {
        _http = _hall.Hall.Http((await _hall.ServeAsync()).HttpUrl);
        _walk = new WalkClient(_http);
    }

    private async Task<string> RefusalAsync(string order, string plan = null, string name = null)
    {
        var (status, answer) = await _walk.PostAsync(new { step = await _walk.StepAsync(), order, plan, name });
        Assert.Equal(400, status);
        return answer.GetProperty("error").GetString();
    }
}
