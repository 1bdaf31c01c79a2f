namespace Rtls.Firmware.Board;

/// <summary>Wi-Fi, with the credentials that the runtime stores. Only the supervisor's thread uses it.</summary>
public interface INetwork
{
    bool IsUp { get; }

    /// <summary>Waits for an address, a minute at most, unless it has one. Throwing counts as false.</summary>
    /// <param name="needsDate">Wait for the date too, without which no certificate is valid.</param>
    bool TryConnect(bool needsDate);
}
