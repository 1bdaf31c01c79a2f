using System.Text;
using Rtls.Provisioning.Images;

namespace Rtls.Tests.Provisioning;

/// <summary>Images made of nanoFramework's published mscorlib.pe, and of assemblies that have a header and no code.</summary>
internal static class TestImage
{
    public const uint NetChecksum = 0x8EFB9944;

    public static string Mscorlib { get; } = FindMscorlib();

    /// <summary>Writes an image, and beside it the list that the scripted board shows once it has loaded it.</summary>
    public static string Write(Scratch scratch)
    {
        string[] files = [Mscorlib, Assembly(scratch, "System.Net", NetChecksum), Application(scratch, "System.Net")];
        scratch.Write("my image.bin.txt", "  mscorlib, 1.17.11.0\n  System.Net, 1.2.3.4\n  Rtls.Firmware.Esp32, 1.2.3.4");
        return FirmwareImage.Write(scratch.PathOf("my image.bin"), files).Path;
    }

    public static string Application(Scratch scratch, string needs) => Assembly(scratch, "Rtls.Firmware.Esp32", 0, needs);

    /// <summary>Of version 1.2.3.4. It needs version 1.2.0.0 of one assembly: itself, unless another is named.</summary>
    public static string Assembly(Scratch scratch, string name, uint nativeChecksum, string needs = null)
    {
        const int Header = 124, Strings = Header + 12;
        byte[] body = [.. Halves(name.Length + 1, 0, 1, 2, 0, 0), .. Encoding.UTF8.GetBytes($"{name}\0{needs ?? name}\0")];
        byte[] header =
        [
            .. "NFMRK1\0\0"u8, .. Words(0, NanoAssembly.Crc(body), 0, nativeChecksum, uint.MaxValue), .. Halves(1, 2, 3, 4, 0, 1),
            .. Words([Header, .. Enumerable.Repeat<uint>(Strings, 11), .. Enumerable.Repeat((uint)(Header + body.Length), 4)]),
            .. new byte[20],
        ];
        Words(NanoAssembly.Crc(header)).CopyTo(header, 8);
        File.WriteAllBytes(scratch.PathOf($"{name}.pe"), [.. header, .. body]);
        return scratch.PathOf($"{name}.pe");

        static byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];
        static byte[] Halves(params int[] halves) => [.. halves.SelectMany(half => BitConverter.GetBytes((ushort)half))];
    }

    private static string FindMscorlib()
    {
        var assets = System.Text.Json.JsonElement.Parse(
            File.ReadAllText(Paths.InRepository("firmware/Rtls.Firmware/obj/project.assets.json")));
        return assets.GetProperty("packageFolders").EnumerateObject()
            .Select(folder => Path.Combine(folder.Name, "nanoframework.corelibrary/1.17.11/lib/mscorlib.pe")).First(File.Exists);
    }
}
