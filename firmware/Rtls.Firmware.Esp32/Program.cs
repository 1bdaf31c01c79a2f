using System;
using System.Threading;
using Rtls.Firmware.Settings;

namespace Rtls.Firmware.Esp32;

internal static class Program
{
    private const int RetryMs = 5000;

    public static void Main()
    {
        var board = new Esp32Board();
        RebootAfter(board, () =>
        {
            var node = WaitForConfiguration(board);
            new Thread(() => RebootAfter(board, () => Supervise(node))).Start();
            node.Run();
        });
    }

    /// <summary>Waits instead of rebooting, because a reboot would break off the upload of the file.</summary>
    private static Node WaitForConfiguration(Esp32Board board)
    {
        while (true)
        {
            try
            {
                return new Node(board);
            }
            catch (SettingException e)
            {
                board.Log("Waiting for 'rtls firmware provision': " + e.Message);
                Thread.Sleep(RetryMs);
            }
        }
    }

    private static void Supervise(Node node)
    {
        while (true)
        {
            node.Supervise();
            Thread.Sleep(Node.SupervisePeriodMs);
        }
    }

    /// <summary>An exception ends only its own thread, and the runtime has no watchdog that would notice.</summary>
    private static void RebootAfter(Esp32Board board, ThreadStart work)
    {
        try
        {
            work();
        }
        catch (Exception e)
        {
            board.Log("Rebooting after " + e.GetType().Name + ": " + e.Message);
        }
        finally
        {
            // The pause leaves nanoff time to reach a board that fails at every start.
            Thread.Sleep(RetryMs);
            board.Reboot();
        }
    }
}
