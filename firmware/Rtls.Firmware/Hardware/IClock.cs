namespace Rtls.Firmware.Hardware;

/// <summary>The processor's clock, for scheduling. Timestamps come from the radio.</summary>
internal interface IClock
{
    long UptimeMs { get; }
}
