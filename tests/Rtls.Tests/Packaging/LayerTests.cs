using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Rtls.Tests.Packaging;

/// <summary>Holds the project files and the compiled code to the table of layers in docs/architecture.md.</summary>
public sealed partial class LayerTests
{
    private static readonly string[] Outsiders = ["Rtls.Tests", "Rtls.Benchmarks"];

    private static readonly Layer[] Table =
    [
        .. Row().Matches(File.ReadAllText(Paths.InRepository("docs/architecture.md"))).Select(row => new Layer(
            row.Groups["project"].Value,
            [.. row.Groups["uses"].Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(n => $"Rtls.{n}")])),
    ];

    public static TheoryData<string> Projects => [.. Table.Select(layer => layer.Project)];

    [Fact]
    public void The_table_lists_every_project_once() => Assert.Equal(
        Directory.EnumerateFiles(Paths.InRepository("host"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension).Order(),
        Table.Select(layer => layer.Project).Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_below_it(string project) =>
        Assert.Empty(Named(project).Uses.Intersect(Table.TakeWhile(row => row.Project != project).Select(row => row.Project)));

    [Theory]
    [MemberData(nameof(Projects))]
    public void Its_project_file_and_its_code_use_just_what_the_table_says(string project)
    {
        var layer = Named(project);

        var inFile = XDocument.Load(Paths.InRepository($"host/{project}/{project}.csproj")).Descendants("ProjectReference")
            .Where(reference => reference.Attribute("ReferenceOutputAssembly")?.Value != "false")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include").Value));
        var inCode = layer.Assembly.GetReferencedAssemblies().Select(used => used.Name)
            .Intersect(Table.Select(row => row.AssemblyName));

        Assert.Equal(layer.Uses.Order(), inFile.Order());
        Assert.Equal(layer.Uses.Order(), inCode.Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Its_internals_are_open_only_to_projects_that_use_it(string project)
    {
        var friends = Named(project).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(to => to.AssemblyName);

        var users = Table.Where(row => row.Uses.Contains(project)).Select(row => row.AssemblyName);
        Assert.Empty(friends.Except([.. users, .. Outsiders]));
    }

    [Theory]
    [InlineData("Rtls.Server", "Rtls.Campaigns")]
    [InlineData("Rtls.Provisioning", "Rtls.Campaigns")]
    [InlineData("Rtls.Reports", "Rtls.Simulation")]
    [InlineData("Rtls.Simulation", "Rtls.Fdtd")]
    [InlineData("Rtls.Antennas", "Rtls.Positioning")]
    public void These_stay_apart_even_through_others(string project, string other)
    {
        static IEnumerable<string> Beneath(string project) => Named(project).Uses.SelectMany(used => Beneath(used).Append(used));

        Assert.DoesNotContain(other, Beneath(project));
    }

    private static Layer Named(string project) => Table.Single(layer => layer.Project == project);

    [GeneratedRegex(@"^\| `host/(?<project>[\w.]+)` \|[^|]*\|(?<uses>[^|]*)\|", RegexOptions.Multiline)]
    private static partial Regex Row();

    private sealed record Layer(string Project, string[] Uses)
    {
        public string AssemblyName => Project == "Rtls.Cli" ? "rtls" : Project;

        public Assembly Assembly => Assembly.Load(AssemblyName);
    }
}
