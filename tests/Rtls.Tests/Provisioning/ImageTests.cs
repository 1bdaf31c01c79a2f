using CsCheck;
using Rtls.Files;
using Rtls.Provisioning.Images;
using Rtls.Provisioning.Tools;

namespace Rtls.Tests.Provisioning;

public sealed class ImageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_published_mscorlib_has_the_checksum_that_the_runtime_declares()
    {
        byte[] bytes = File.ReadAllBytes(TestImage.Mscorlib);

        var assembly = NanoAssembly.Read(bytes);

        // The checksum is from nf-interpreter's corlib_native.cpp.
        Assert.Equal(("mscorlib 1.17.11.0", 0x1549C856u), (assembly.Id.ToString(), assembly.NativeChecksum));
        Assert.Equal(bytes.Length, assembly.SizeBytes);
    }

    [Fact]
    public void Assemblies_start_at_multiples_of_four()
    {
        byte[] bytes = File.ReadAllBytes(TestImage.Write(_scratch));

        var starts = Enumerable.Range(0, bytes.Length).Where(at => bytes.AsSpan(at).StartsWith("NFMRK1"u8));

        Assert.NotEqual(0, new FileInfo(_scratch.PathOf("System.Net.pe")).Length % 4);
        Assert.Equal([0, 0, 0], starts.Select(at => at % 4));
    }

    [Fact]
    public void Any_flipped_bit_or_cut_in_an_assembly_is_noticed()
    {
        byte[] whole = File.ReadAllBytes(TestImage.Mscorlib);

        Gen.Select(Gen.OneOf(Gen.Int[0, 123], Gen.Int[0, whole.Length - 1]), Gen.Int[0, 7]).Sample(
            (at, bit) =>
            {
                byte[] flipped = [.. whole];
                flipped[at] ^= (byte)(1 << bit);
                Assert.Throws<InvalidDataException>(() => NanoAssembly.Read(flipped));
                Assert.Throws<InvalidDataException>(() => NanoAssembly.Read(whole.AsSpan(0, at)));
            },
            seed: "0000000000001", iter: 200, threads: 1);
    }

    [Fact]
    public void An_image_that_cannot_link_does_not_replace_a_good_one()
    {
        string path = TestImage.Write(_scratch);

        var error = Assert.Throws<InvalidDataException>(
            () => FirmwareImage.Write(path, [TestImage.Application(_scratch, "Spi")]));

        Assert.Equal("Rtls.Firmware.Esp32 needs Spi 1.2.0.0, which it lacks", error.Message);
        Assert.Equal(3, FirmwareImage.Read(path).Assemblies.Count);
    }

    [Fact]
    public void Another_file_is_not_taken_for_an_image()
    {
        Assert.Contains("lacks Rtls.Firmware.Esp32", Cause(TestImage.Mscorlib), StringComparison.Ordinal);
        Assert.Contains("no nanoFramework assembly", Cause(_scratch.Write("a.bin", "text")), StringComparison.Ordinal);
        Assert.Equal("There is no such image.", Cause(_scratch.Folder));

        static string Cause(string path) => Assert.Throws<InputException>(() => FirmwareImage.Read(path)).Cause;
    }

    [Fact]
    public void The_tool_carries_every_source_of_the_firmware()
    {
        using var folder = new PrivateFolder();

        ImageBuilder.Unpack(folder);

        Assert.Contains("Rtls.Firmware.Esp32/Program.cs", Sources(folder.Path));
        Assert.Equal(Sources(Paths.InRepository(".")), Sources(folder.Path));

        static string[] Sources(string root) =>
        [
            .. Directory.EnumerateFiles(Path.Combine(root, "firmware"), "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Path.Combine(root, "firmware"), path).Replace('\\', '/'))
                .Where(path => !path.Split('/').Any(part => part is "bin" or "obj" or ['.', ..])).Order(StringComparer.Ordinal),
        ];
    }

    [Theory]
    [InlineData("/t/a.csproj : error NU1101: Unable to find package nanoFramework.M2Mqtt. No packages exist with this id",
        "NuGet's sources lack the pinned version of nanoFramework.M2Mqtt. See")]
    [InlineData("/t/a.csproj : error NU1102: Unable to find package nanoFramework.System.Net with version (>= 1.11.60)",
        "NuGet's sources lack the pinned version of nanoFramework.System.Net. See")]
    [InlineData("/t/a.csproj : error NU1301: Unable to load the service index for source", "NuGet cannot reach")]
    [InlineData("/t/Wifi.cs(3,1): error CS1002: ; expected [/t/a.csproj]",
        "The firmware did not build. dotnet said:\n  Wifi.cs(3,1): error CS1002: ; expected")]
    public void A_failed_build_is_explained_once(string line, string start)
    {
        string message = ImageBuilder.Explain(["Restoring...", line, "Build FAILED.", line]).Message;

        Assert.StartsWith(start, message, StringComparison.Ordinal);
        Assert.DoesNotContain("/t/", message, StringComparison.Ordinal);
        Assert.InRange(message.Split('\n').Length, 1, 2);
    }
}
