using System.CommandLine;
using Rtls.Cli.Commands.Campaigns;
using Rtls.Server;
using Rtls.Server.Live;
using Rtls.Sites;
using Rtls.Web;
using Rtls.Web.Walking;

namespace Rtls.Cli.Commands.Sites;

/// <summary><c>rtls serve</c>.</summary>
internal sealed class ServeCommand(Terminal terminal)
{
    private readonly SiteArgument _site = new();
    private readonly Option<string> _zone = new("--zone") { Description = "Serve this [[zone]] alone.", HelpName = "name" };
    private readonly Option<int?> _mqttPort =
        NumberOption.Port("--mqtt-port", 0, "The broker's port, in place of the site's. 0 takes any.");
    private readonly Option<int?> _httpPort =
        NumberOption.Port("--http-port", 0, "The HTTP port, in place of the site's. 0 takes any.");
    private readonly Option<bool> _join = new("--join") { Description = "Use the broker of another 'rtls serve' running here." };
    private readonly Option<string> _record = new("--record")
    {
        Description = "Record the receptions: in a new file in this folder, or in this new .sqlite or .db file.",
        HelpName = "path",
    };
    private readonly Option<double?> _recordLimit =
        NumberOption.Create("--record-limit", "megabytes", 0.01, 1e7, "Stop recording, but not serving, at this size.");
    private readonly Option<string[]> _plans = new("--plan")
    {
        Description = "A campaign's plan for the web page to offer. May be repeated. [default: those beside the site file]",
        HelpName = "file",
    };
    private readonly StoreOption _store = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new ServeCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "serve", "Locate a site's tags live, and give their positions on MQTT, HTTP and a web page.",
            "rtls serve site.toml --record recordings")
        {
            _site, _plans, _store, _record, _recordLimit, _zone, _join, _mqttPort, _httpPort, _json,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(_recordLimit) is not null && result.GetResult(_record) is null)
            {
                result.AddError("--record-limit goes with --record.");
            }
        });
        command.SetAction((parsed, stop) => _site.WithAsync(parsed, site => RunAsync(site, parsed, stop)));
        return command;
    }

    private async Task RunAsync(Site site, ParseResult parsed, CancellationToken stop)
    {
        var options = new ServiceOptions
        {
            Feed = new FeedOptions
            {
                Join = parsed.GetValue(_join),
                MqttPort = parsed.GetValue(_mqttPort),
                Zone = parsed.GetValue(_zone) is { } zone ? site.ZoneNamed(zone) : null,
            },
            HttpPort = parsed.GetValue(_httpPort),
            RecordTo = parsed.GetValue(_record),
            RecordLimitBytes = (long?)(parsed.GetValue(_recordLimit) * 1e6),
        };
        var plans = new PlanShelf(site, options.Feed.Zone, parsed.GetRequiredValue(_site), parsed.GetValue(_plans) ?? []);
        await using var page = new WebPage(plans, _store.Folder(parsed));
        var service = await Service.StartAsync(site, page.AddTo(options), stop);
        var messages = new ServeMessages(terminal, service);
        await using (service)
        {
            messages.Begin(parsed.GetValue(_json));
            await messages.WatchAsync(stop);
        }

        messages.End();
    }
}
