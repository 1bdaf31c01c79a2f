using System.CommandLine;
using Rtls.Antennas.Tuning;

namespace Rtls.Cli.Commands;

/// <summary><c>--method</c>, and the names that the methods go by.</summary>
internal static class MethodOption
{
    private static readonly (string Name, Method Method)[] Methods =
        [("solver-jacobian", Method.SolverJacobian), ("adaptive-differences", Method.AdaptiveDifferences)];

    public static Option<string> Create() => new Option<string>("--method")
    {
        Description = "Where the trust region gets its Jacobian. auto takes the solver's own.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong(["auto", .. Methods.Select(entry => entry.Name)]);

    public static Method Parse(string name) => Methods.FirstOrDefault(entry => entry.Name == name, Methods[0]).Method;

    public static string NameOf(Method method) => Methods.Single(entry => entry.Method == method).Name;
}
