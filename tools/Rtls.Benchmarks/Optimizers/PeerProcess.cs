using System.Diagnostics;
using System.Text.Json;

namespace Rtls.Benchmarks.Optimizers;

/// <summary>SciPy's and NLopt's methods in tools/optimizer_peers.py. They ask this process for every response.</summary>
internal sealed class PeerProcess : IDisposable
{
    private readonly Process _python = Process.Start(new ProcessStartInfo(Child.Python, ["tools/optimizer_peers.py"])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
    })!;

    public string[] Methods(Subject subject)
    {
        Send(new { complex = subject.Measure.IsMagnitude });
        return Receive<string[]>()!;
    }

    public Outcome Run(Subject subject, string method, int seed)
    {
        var (problem, measure, outcome) = (subject.BlackBox, subject.Measure, new Outcome(subject));
        Send(new
        {
            complex = measure.IsMagnitude,
            method,
            seed,
            start = problem.ToUnit(subject.Start(seed)),
            budget = subject.Budget
        });
        while (Receive<double[]>() is { } point)
        {
            double[] design = problem.FromUnit(point);
            double[] responses = subject.Seen(design);
            outcome.Note(design, responses, lowFidelity: false);
            Send(measure.Terms.SelectMany(i => responses[i..(i + measure.ResponsesPerTerm)]));
        }

        return outcome;
    }

    public void Dispose()
    {
        _python.StandardInput.Close();
        _python.WaitForExit();
        _python.Dispose();
    }

    private void Send(object message) => _python.StandardInput.WriteLine(JsonSerializer.Serialize(message));

    private T? Receive<T>() => JsonSerializer.Deserialize<T>(
        _python.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException("The peers need python3-scipy and python3-nlopt."));
}
