using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Rtls.Firmware.Wire;

namespace Rtls.Tests.Firmware;

public sealed class InterpreterTests
{
    private static readonly Lazy<string[]> OwnFaults = new(() =>
    {
        using var image = new PEReader(File.OpenRead(typeof(Specimen).Assembly.Location));
        return [.. new InterpreterRules(image).Faults()];
    });

    [Fact]
    public void The_firmware_references_the_class_library_of_nanoFramework_alone()
    {
        using var image = OpenFirmware();
        var metadata = image.GetMetadataReader();

        var reference = metadata.GetAssemblyReference(Assert.Single(metadata.AssemblyReferences));

        Assert.Equal(
            "mscorlib, Version=1.17.11.0, Culture=neutral, PublicKeyToken=c07d481e9758c731",
            reference.GetAssemblyName().FullName);
        Assert.Contains(
            "Anchor", metadata.TypeDefinitions.Select(type => metadata.GetString(metadata.GetTypeDefinition(type).Name)));
    }

    [Fact]
    public void The_firmware_uses_nothing_that_breaks_the_interpreter()
    {
        using var image = OpenFirmware();

        Assert.Empty(new InterpreterRules(image).Faults());
    }

    [Theory]
    [InlineData("Specimen.Closure: generic type")]
    [InlineData("Specimen.Same: generic method")]
    [InlineData("Specimen.None: generic method")]
    [InlineData("Specimen.Grid: rectangular array")]
    [InlineData("Specimen.OnStack: stackalloc")]
    [InlineData("Specimen.Sum: checked")]
    [InlineData("Specimen.Name: enum")]
    [InlineData("Specimen..cctor: static constructors")]
    [InlineData("SpecimenBox`1: generic type")]
    [InlineData("somewhere: rectangular array")]
    public void Each_rule_catches_its_specimen(string fault) =>
        Assert.Contains(OwnFaults.Value, found => found.StartsWith(fault, StringComparison.Ordinal));

    private static PEReader OpenFirmware()
    {
        string configuration = typeof(Topics).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        string path = Paths.InRepository($"firmware/Rtls.Firmware/bin/{configuration}/netnano1.0/Rtls.Firmware.dll");
        return new PEReader(File.OpenRead(path));
    }

    internal static class Specimen
    {
        public static readonly object Borrowed = OwnFaults;

        internal enum Colour
        {
            Red,
        }

        public static int Closure(Func<int> function) => function();

        public static T Same<T>(T value) => value;

        public static int[] None() => Array.Empty<int>();

        public static int[,] Grid() => new int[2, 2];

        public static int OnStack(int length) => (stackalloc byte[length]).Length;

        public static int Sum(int a, int b) => checked(a + b);

        public static string Name(Colour colour) => colour.ToString();
    }

    internal sealed class SpecimenBox<T>;
}
