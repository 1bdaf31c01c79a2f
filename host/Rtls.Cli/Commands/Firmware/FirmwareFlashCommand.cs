using System.CommandLine;
using Rtls.Files;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Provisioning;
using Rtls.Provisioning.Flashing;
using Rtls.Provisioning.Images;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Cli.Commands.Firmware;

/// <summary><c>rtls firmware flash</c> and <c>provision</c>: the commands that need a cable.</summary>
internal sealed class FirmwareFlashCommand(Terminal terminal)
{
    private readonly Option<string> _port = new("--port")
    {
        Description = "The board's serial port. [default: the only USB one]",
        HelpName = "port",
    };

    private readonly Option<string> _image = new("--image")
    {
        Description = $"From 'rtls firmware build'. [default: {FirmwareCommand.DefaultImage}]",
        HelpName = "file",
    };

    private readonly Option<Version> _runtime = new("--runtime")
    {
        Description = $"Another version of nanoFramework's runtime. [default: {Runtime.PinnedVersion}]",
        HelpName = "version",
        CustomParser = result =>
        {
            if (!Version.TryParse(result.Tokens[0].Value, out var version) || version.Revision < 0)
            {
                result.AddError($"--runtime takes four numbers, like {Runtime.PinnedVersion}.");
            }

            return version;
        },
    };

    private readonly Option<string> _nanoff = new("--nanoff")
    {
        Description = "The nanoff program or its .dll. [default: the installed one]",
        HelpName = "file",
    };

    private readonly Option<bool> _dryRun = FirmwareCommand.DryRun();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Flash(Terminal terminal)
    {
        var board = new Option<string>("--board")
        {
            Description = "A board profile, if the board needs another runtime than the usual one.",
            HelpName = "profile",
        };
        var self = new FirmwareFlashCommand(terminal);
        var command = self.WithOptions(new CommandWithExample(
            "flash", "Install the runtime, which erases the board, unless it has it. Then deploy the image.",
            "rtls firmware flash --port /dev/ttyUSB0") { board });
        command.SetAction((parsed, cancellation) => self.FlashAsync(
            parsed, parsed.GetValue(board) is { } name ? BoardProfile.Find(name, "").Target : BoardProfile.UsualTarget,
            cancellation));
        return command;
    }

    public static Command Provision(Terminal terminal)
    {
        var site = new SiteArgument();
        var names = new Argument<string[]>("NAME") { Description = "Anchors or tags. [default: all, one after another]" };
        var flash = new Option<bool>("--flash") { Description = "Flash each board first. --image and --runtime imply it." };
        var self = new FirmwareFlashCommand(terminal);
        var command = self.WithOptions(new CommandWithExample(
            "provision", "Write identity, role and credentials from the site file to boards.",
            "rtls firmware provision site.toml --flash") { site, names, flash });
        command.SetAction((parsed, cancellation) =>
        {
            // Every node's settings are checked before the first board is touched.
            var nodes = site.With(parsed, read =>
                (parsed.GetValue(names) is [_, ..] chosen ? read.Named(chosen) : read.Nodes)
                    .Select(node => new NodeSettings(read, node)).ToList());
            bool flashes = parsed.GetValue(flash) || parsed.GetValue(self._image) is not null
                || parsed.GetValue(self._runtime) is not null;
            return self.ProvisionAsync(parsed, nodes, flashes, cancellation);
        });
        return command;
    }

    private CommandWithExample WithOptions(CommandWithExample command)
    {
        Array.ForEach<Option>([_port, _image, _runtime, _nanoff, _dryRun, _json], command.Add);
        return command;
    }

    private void Tell(string message) => terminal.Error.WriteLine(message);

    private string ImagePath(ParseResult parsed) => parsed.GetValue(_image) ?? FirmwareCommand.DefaultImage;

    private Version RuntimeVersion(ParseResult parsed) => parsed.GetValue(_runtime) ?? Runtime.PinnedVersion;

    private async Task FlashAsync(ParseResult parsed, string target, CancellationToken cancellation)
    {
        var runtime = new Runtime(target, RuntimeVersion(parsed));
        if (parsed.GetValue(_dryRun))
        {
            var calls = AttachedBoard.PlanFlash(parsed.GetValue(_port) ?? "PORT", runtime, ImagePath(parsed));
            PrintPlan(parsed, usesImage: true, calls.Select(call => call.ToString()));
            return;
        }

        var image = FirmwareImage.Read(ImagePath(parsed));
        var nanoff = await Nanoff.OpenAsync(parsed.GetValue(_nanoff), Tell, cancellation);
        string port = await new Ports(nanoff, parsed.GetValue(_port)).FindAsync(cancellation);
        var board = new AttachedBoard(nanoff, port, Tell);
        var found = await board.DescribeAsync(cancellation);
        await board.FlashAsync(found, runtime, image, cancellation);
        bool erased = found?.Runtime != runtime;
        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(new { Port = port, runtime.Target, Runtime = runtime.Version, Erased = erased });
        }
        else
        {
            string next = erased ? "Now run 'rtls firmware provision'." : "It keeps its settings.";
            terminal.Out.WriteLine($"{port}: flashed. {next}");
        }
    }

    private async Task ProvisionAsync(ParseResult parsed, List<NodeSettings> nodes, bool flashes, CancellationToken cancellation)
    {
        if (parsed.GetValue(_dryRun))
        {
            PrintPlan(parsed, flashes, nodes.SelectMany(settings => Plan(parsed, settings, flashes)));
            return;
        }

        var image = flashes ? FirmwareImage.Read(ImagePath(parsed)) : null;
        var nanoff = await Nanoff.OpenAsync(parsed.GetValue(_nanoff), Tell, cancellation);
        var provisioner = new Provisioner(nanoff, new Ports(nanoff, parsed.GetValue(_port)), image, RuntimeVersion(parsed), Tell);
        List<object> boards = [];
        try
        {
            await provisioner.RunAsync(nodes, Done, cancellation);
        }
        catch when (boards.Count > 0)
        {
            Tell($"To go on later, name those that are left: {string.Join(' ', nodes[boards.Count..].Select(Quoted))}");
            throw;
        }

        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(new { Boards = boards });
        }

        void Done(NodeSettings settings, string port)
        {
            var (name, address, role) = (settings.Node.Name, Topics.Id(settings.Node.Address), Names.Of(settings.Node.Role()));
            boards.Add(new { Name = name, Address = address, Role = role, Port = port });
            (parsed.GetValue(_json) ? terminal.Error : terminal.Out).WriteLine($"{port}: is now '{name}', {role} {address}.");
        }

        static string Quoted(NodeSettings settings) => $"\"{settings.Node.Name}\"";
    }

    private IEnumerable<string> Plan(ParseResult parsed, NodeSettings settings, bool flashes)
    {
        string port = parsed.GetValue(_port) ?? "PORT";
        var first = flashes
            ? AttachedBoard.PlanFlash(port, new Runtime(settings.Board.Target, RuntimeVersion(parsed)), ImagePath(parsed))
            : [NanoffCall.Describe(port)];
        return
        [
            $"# {settings.Node.Name}",
            .. settings.Preview.TrimEnd().Split('\n').Select(line => $"#   {line}"),
            .. first.Concat(AttachedBoard.PlanConfigure(port, settings, "PRIVATE")).Select(call => call.ToString()),
        ];
    }

    private void PrintPlan(ParseResult parsed, bool usesImage, IEnumerable<string> steps)
    {
        try
        {
            _ = usesImage ? FirmwareImage.Read(ImagePath(parsed)) : null;
        }
        catch (InputException e)
        {
            terminal.Warn(e.Message);
        }

        FirmwareCommand.PrintPlan(terminal, parsed.GetValue(_json), steps);
    }
}
