using Rtls.Provisioning;
using Rtls.Provisioning.Flashing;

namespace Rtls.Tests.Provisioning;

public sealed class FlashTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task A_new_board_that_is_slow_to_boot_gets_the_runtime_and_the_image()
    {
        _bench.Script("boot", "silent silent");

        var result = (await _bench.Flash("--json")).Json;

        Assert.Equal((Workbench.Port, true), (result.GetProperty("port").GetString(), result.GetProperty("erased").GetBoolean()));
        Assert.Equal(Workbench.PinnedRuntime, _bench.Read("board1/runtime"));
        Assert.Contains("Rtls.Firmware.Esp32, 1.2.3.4", _bench.Read("board1/assemblies"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_board_with_the_runtime_keeps_its_settings_though_it_misses_a_call()
    {
        _bench.Flashed();
        _bench.Script("board1/rtls.cfg", "mine");
        _bench.Script("silences", "silent");
        _bench.Script("version", "2.5.170");

        var run = await _bench.Flash();

        Assert.Equal((0, "mine"), (run.ExitCode, _bench.Read("board1/rtls.cfg")));
        Assert.Contains("1.2.3.4", _bench.Read("board1/assemblies"), StringComparison.Ordinal);
        Assert.Contains("warning: rtls is written for nanoff 2.5.162, and this is 2.5.170", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_profile_and_the_option_choose_the_runtime()
    {
        _bench.Flashed();

        var run = await _bench.Flash("--board", _bench.Site.ProfilePath, "--runtime", "1.17.0.400");

        Assert.Equal((0, "ESP32_REV3 1.17.0.400"), (run.ExitCode, _bench.Read("board1/runtime")));
    }

    [Theory]
    [InlineData("  System.Net v100.2.0.12, checksum 0x6DFA71D6", "0x6DFA71D6")]
    [InlineData("", "none")]
    public async Task An_image_for_another_runtime_is_not_deployed(string natives, string has)
    {
        _bench.Flashed();
        _bench.Script("natives", natives);

        (await _bench.Flash()).Failed(1, $"System.Net needs native checksum 0x8EFB9944 and the runtime has {has}.", "--runtime");

        Assert.False(_bench.Called("--deploy"));
    }

    [Theory]
    [InlineData("install ignored", "reported success, but the board runs ESP32_REV3 1.12.0.4")]
    [InlineData("deploy ignored", "reported success, but the board has not loaded mscorlib 1.17.11.0")]
    [InlineData("deploy fails", "failed to deploy the image. It said: Error E2002")]
    [InlineData("E4005", "join the group 'dialout'")]
    [InlineData("E4003", "data cable")]
    [InlineData("E9005", "nanoff --listtargets")]
    [InlineData("version 3", "dotnet tool install --global nanoff --version 2.5.162")]
    public async Task A_failure_is_named_with_its_remedy(string fault, string message)
    {
        _bench.Flashed(runtime: "ESP32_REV3 1.12.0.4");
        _bench.Script("fault", fault);

        (await _bench.Flash()).Failed(1, message);
    }

    [Fact]
    public async Task A_board_that_never_boots_is_given_up()
    {
        _bench.Script("fault", "invalid details");

        (await _bench.Flash()).Failed(1, "has not answered since the runtime was installed", "reset button");
    }

    [Fact]
    public async Task A_busy_port_is_not_taken_for_a_new_board()
    {
        _bench.Script("fault", "busy");

        (await _bench.Flash()).Failed(1, "Another nanoFramework tool holds the port");

        Assert.False(_bench.Called("--masserase"));
    }

    [Theory]
    [InlineData("", null, 1, "No board is plugged in. Plug the board in")]
    [InlineData("/dev/ttyS0", null, 1, "The ports are: /dev/ttyS0.")]
    [InlineData("COM1 COM3 COM12", null, 2, "could be the board's: COM3, COM12. Name one with --port.")]
    [InlineData("COM3", "COM4", 2, "There is no port 'COM4'. The ports are: COM3.")]
    public async Task No_port_is_guessed(string ports, string? named, int exitCode, string message)
    {
        _bench.Script("ports", ports);

        (await _bench.Flash(named is null ? [] : ["--port", named])).Failed(exitCode, message);

        Assert.False(_bench.Called("--serialport"));
    }

    [Fact]
    public void Only_usb_ports_are_candidates()
    {
        string[] boards = ["/dev/ttyUSB0", "/dev/ttyACM1", "/dev/cu.usbserial-0001", "/dev/cu.SLAB_USBtoUART", "COM10"];
        string[] others = ["/dev/ttyS4", "/dev/ttyAMA0", "/dev/tty.usbserial-0001", "/dev/cu.Bluetooth-Incoming-Port", "COM1"];

        Assert.Equal(boards, boards.Concat(others).Where(Ports.MayBeBoard));
    }

    [Fact]
    public async Task A_missing_tool_or_image_gets_its_remedy()
    {
        File.Delete(_bench.Nanoff);
        (await _bench.Flash()).Failed(2, "There is no nanoff here", "dotnet tool install");

        File.Delete(_bench.Image);
        (await _bench.Flash()).Failed(2, "There is no such image", "rtls firmware build");
    }

    [Fact]
    public async Task A_dry_run_shows_the_calls_that_a_real_one_makes()
    {
        var steps = (await _bench.Flash("--port", Workbench.Port, "--dry-run", "--json")).Json.GetProperty("steps");
        Assert.Empty(_bench.Calls);

        await _bench.Flash();

        Assert.Equal(
            _bench.Calls.Where(call => !call.Contains("--listports", StringComparison.Ordinal)).Distinct(),
            steps.EnumerateArray().Select(step => step.GetString()["nanoff ".Length..].Replace("\"", "")).Distinct());
    }

    [Fact]
    public async Task A_nanoff_that_hangs_is_stopped()
    {
        var cancellation = TestContext.Current.CancellationToken;
        _bench.Flashed();
        _bench.Script("fault", "hang");
        var nanoff = await Nanoff.OpenAsync(_bench.Nanoff, Assert.Fail, cancellation);
        var call = NanoffCall.StoreWifi(Workbench.Port, _bench.Site.Scratch.Write("w.json", """{"WirelessClient": {}}"""));

        var error = await Assert.ThrowsAsync<ProvisioningException>(
            () => nanoff.RunAsync(call with { Limit = TimeSpan.FromSeconds(1) }, cancellation));

        Assert.Contains("within 1 s, and was stopped", error.Message, StringComparison.Ordinal);
    }
}
