using System.Text;
using System.Text.Json;

namespace Rtls.ScriptedNanoff;

/// <summary>Behaves as nanoff 2.5.162 does, by its source, for the flags that rtls uses. That includes its defects.</summary>
internal sealed class Program(string[] args)
{
    private static readonly string[] Flags =
    [
        "--suppressnanoffversioncheck", "--listports", "--nanodevice", "--devicedetails", "--serialport", "--update",
        "--masserase", "--target", "--fwversion", "--verbosity", "--deploy", "--image", "--networkdeployment",
        "--filedeployment", "--platform",
    ];

    private readonly string _board = Desk.Board;

    private bool IsMinimal => Value("--verbosity") == "minimal";

    private bool Answers => Desk.Read($"{_board}/runtime") is not null && Desk.Take("silences") is null;

    public static int Main(string[] args)
    {
        Desk.Log("calls", string.Join(' ', args));
        if (Desk.Has("version 3") || args.Any(word => word.StartsWith("--", StringComparison.Ordinal) && !Flags.Contains(word)))
        {
            Console.Error.WriteLine("nanoff 3.0.0-preview.1\nERROR(S):");
            return 9000;
        }

        Console.WriteLine($".NET nanoFramework Firmware Flasher v{Desk.Read("version") ?? "2.5.162"}+0a1b2c3d\n");
        return new Program(args).Run();
    }

    private static int Say(string text)
    {
        Console.WriteLine(text);
        return 0;
    }

    /// <summary>The list "swaps" says what is plugged in at each further look: a board's number, or a dash for none.</summary>
    private static int ListPorts()
    {
        string? next = Desk.Read("restarted") is null ? null : Desk.Take("swaps");
        if (next is not (null or "-"))
        {
            Desk.Write("plugged", next);
        }

        string ports = next == "-" ? "" : Desk.Read("ports") ?? "/dev/ttyS0 /dev/ttyUSB7";
        return Say(ports == "" ? "No available COM port." : $"Available COM ports:\n  {ports.Replace(" ", "\n  ")}");
    }

    private static JsonElement ReadJson(string path)
    {
        string folder = Path.GetDirectoryName(path)!;
        Desk.Log("folders", $"{(OperatingSystem.IsWindows() ? 0 : (int)File.GetUnixFileMode(folder) & 0b111_111)} {folder}");
        return JsonElement.Parse(File.ReadAllText(path));
    }

    private string? Value(string flag) => args.SkipWhile(word => word != flag).ElementAtOrDefault(1);

    private int Fail(int code, string text) => Say(IsMinimal ? $"E{code}" : $"Error E{code}: {text}") + code;

    private int Run() =>
        args.Contains("--listports") ? ListPorts()
        : Desk.Has("busy") ? Fail(6002, "Couldn't access serial device.")
        : args.Contains("--update") ? Install()
        : args.Contains("--platform") ? Restart()
        : !Answers ? Fail(args.Contains("--nanodevice") ? 2001 : 2000, "Error connecting to nano device.")
        : args.Contains("--devicedetails") ? Describe()
        : args.Contains("--deploy") ? Deploy()
        : Value("--networkdeployment") is { } network ? StoreWifi(ReadJson(network).GetProperty("WirelessClient"))
        : Value("--filedeployment") is { } files ? StoreFiles(ReadJson(files).GetProperty("Files"))
        : Say("No operation was performed with the options supplied.");

    private int Install()
    {
        if (Desk.Read("fault") is ['E', .. var code] && code.All(char.IsAsciiDigit))
        {
            return Fail(int.Parse(code, null), "");
        }

        if (!Desk.Has("install ignored"))
        {
            if (args.Contains("--masserase") && Directory.Exists(Desk.PathOf(_board)))
            {
                Directory.Delete(Desk.PathOf(_board), recursive: true);
            }

            Desk.Write($"{_board}/runtime", $"{Value("--target")} {Value("--fwversion")}");
            Desk.Write("silences", Desk.Read("boot") ?? "");
        }

        // Otherwise it moves the cursor up from row 0, which is what a pipe reports.
        return IsMinimal ? 0 : Fail(4000, "Error executing ESP32 serial command.");
    }

    private int Describe()
    {
        string[] runtime = Desk.Read($"{_board}/runtime")!.Split(' ');
        return Say(Desk.Has("invalid details") ? "DeviceInfo is not valid!" : $"""
            HAL build info: nanoCLR running @ ESP32
              Target:   {runtime[0]}
              Platform: ESP32

            Firmware build Info:
              CLR Version: {runtime[1]}

            Serial Numbers (module, system):
              00000000000000000000000000000000
              10000000008C4F018A1B{_board[^1]}

            AppDomains:

            Assemblies:
            {Desk.Read($"{_board}/assemblies")}

            Native Assemblies:
              mscorlib v100.5.0.24, checksum 0x1549C856
              EventSink v1.0.0.0, checksum 0xF32F4C3E
            {Desk.Read("natives") ?? "  System.Net v100.2.0.14, checksum 0x8EFB9944"}
            """);
    }

    /// <summary>The test lists an image's assemblies beside it. Without --nanodevice it lands at the wrong address.</summary>
    private int Deploy()
    {
        if (Desk.Has("deploy fails"))
        {
            return Say("Deploying managed application...FAILED!") + Fail(2002, "Error executing operation with nano device.");
        }

        if (args.Contains("--nanodevice") && !Desk.Has("deploy ignored"))
        {
            Desk.Write($"{_board}/assemblies", File.ReadAllText($"{Value("--image")}.txt"));
        }

        return Say("Getting details from nano device...OK\nDeploying managed application...OK\nRebooting...OK");
    }

    private int StoreWifi(JsonElement wifi)
    {
        // It prints this whenever there is no --filedeployment, and then does the work.
        Say("No operation was performed with the options supplied.");
        if (Desk.Has("hang"))
        {
            Desk.Write("hanging", $"{Environment.ProcessId}");
            Thread.Sleep(TimeSpan.FromMinutes(2));
        }

        Desk.Write($"{_board}/wifi", $"{Stored("Ssid")}\n{Stored("Password")}\n{Stored("ConfigurationOption")}");
        return Desk.Has("wifi ignored") ? 0 : Say("Updating network configuration...OK\nUpdating wireless configuration...OK");

        // It takes the count of characters for the count of bytes.
        string Stored(string key) => wifi.GetProperty(key).GetString() is { } text
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text), 0, text.Length)
            : "";
    }

    private int StoreFiles(JsonElement files)
    {
        foreach (var file in files.EnumerateArray())
        {
            string from = file.GetProperty("SourceFilePath").GetString()!;
            string to = file.GetProperty("DestinationFilePath").GetString()!;
            Console.Write($"Deploying file {from} to {to}...");
            if (Desk.Read("fault") is ("Error" or "Exception") and var word)
            {
                Say($"\n{word} deploying content file {from} to {to}");
                continue;
            }

            File.Copy(from, Desk.PathOf($"{_board}/{to.Replace(@"I:\", "")}"), overwrite: true);
            Say("OK");
        }

        return 0;
    }

    private int Restart()
    {
        Desk.Log("restarted", _board);
        return Say("Connected to:\nESP32 (ESP32-D0WD-V3 (revision v3.1))");
    }
}
