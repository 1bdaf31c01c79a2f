namespace Rtls.Firmware.Board;

/// <summary>The processor's clock, for scheduling. Timestamps come from the radio.</summary>
public interface IClock
{
    long UptimeMs { get; }

    /// <summary>Pauses the calling thread for at least this long.</summary>
    void Sleep(int milliseconds);
}
