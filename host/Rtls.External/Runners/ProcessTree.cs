using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Rtls.External.Runners;

/// <summary>Names a process so that no later one with its id, and none on another machine, is taken for it.</summary>
internal static class ProcessTree
{
    private const int KillSignal = 9;

    public static string Identify(int id) => $"{id} {StartTime(id)} {Environment.MachineName}";

    public static bool IsAlive(string identity) =>
        IdIn(identity) is > 1 and var id && StartTime(id) is not null && Identify(id) == identity;

    /// <summary>Kills the descendants, and then the process group, which also holds those whose parents have ended.</summary>
    public static void Kill(string identity)
    {
        if (!IsAlive(identity))
        {
            return;
        }

        int id = IdIn(identity);
        try
        {
            using var process = Process.GetProcessById(id);
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException)
        {
            // It has just ended by itself.
        }
        catch (Exception e) when (e is AggregateException or Win32Exception)
        {
            throw new IOException($"Process {id} or a child of it cannot be killed: {e.Message}", e);
        }
        finally
        {
            if (!OperatingSystem.IsWindows())
            {
                _ = Signal(-id, KillSignal);
            }
        }
    }

    private static int IdIn(string identity) => int.TryParse(identity.Split(' ')[0], provider: null, out int id) ? id : 0;

    /// <summary>Null if there is no such process.</summary>
    private static string? StartTime(int id)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                // Process.StartTime shifts with the wall clock here, and takes a dead process that nobody has reaped for alive.
                string stat = File.ReadAllText($"/proc/{id}/stat");
                return stat[(stat.LastIndexOf(')') + 1)..].Split(' ') is [_, not ("Z" or "X"), ..] and { Length: > 20 } fields
                    ? fields[20]
                    : null;
            }

            using var process = Process.GetProcessById(id);
            return $"{process.StartTime.ToUniversalTime().Ticks}";
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException
            or InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int id, int signal);
}
