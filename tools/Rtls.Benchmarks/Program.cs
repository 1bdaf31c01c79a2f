using Rtls.Benchmarks;
using Rtls.Benchmarks.Engine;
using Rtls.Benchmarks.FieldSolver;
using Rtls.Benchmarks.Optimizers;
using Rtls.Benchmarks.Papers;
using Rtls.Benchmarks.Service;

(string Name, string Purpose, Action<string[]> Run)[] benchmarks =
[
    ("speed", "cell updates a second, beside openEMS and the machine's limits", _ => SpeedBenchmark.Run()),
    ("convergence", "accuracy and wall time against cell size, beside openEMS", _ => ConvergenceBenchmark.Run()),
    ("scaling", "time and memory at ten times the usual cell count", ScalingBenchmark.Run),
    ("jacobian", "the Jacobian's cost on top of a run", _ => JacobianBenchmark.Run()),
    ("engine", "fixes a second on one core, beside SciPy", _ => EngineBenchmark.Run()),
    ("meshes", "each mesh's error on nine boards, and its estimate", _ => MeshLadderBenchmark.Run()),
    ("boards", "measured boards, beside openEMS; needs RTLS_REFERENCE_DATA", _ => MeasuredBoards.Run()),
    ("optimizers", "every method on fast models, beside SciPy and NLopt", OptimizerBenchmark.Run),
    ("service", "a thousand tags through MQTT into rtls serve, recording; takes seconds, 300 by default", ServiceBenchmark.Run),
    ("streaming", "time and memory of locate at ten times the usual recording", StreamingBenchmark.Run),
    ("papers", "the papers' methods on their own structures; resumable", PaperBenchmark.Run),
];

if (benchmarks.FirstOrDefault(benchmark => benchmark.Name == args.FirstOrDefault()).Run is not { } run)
{
    Console.Error.WriteLine("From the repository's root: dotnet run -c Release --project tools/Rtls.Benchmarks -- NAME");
    Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-12} {benchmark.Purpose}"));
    return 2;
}

run(args[1..]);
return Environment.ExitCode;
