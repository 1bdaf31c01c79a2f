using System.Net.NetworkInformation;
using System.Threading;
using nanoFramework.Networking;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Esp32;

/// <summary>The runtime joins the stored network, and joins it again when it is lost. This only watches and waits.</summary>
internal sealed class Wifi : INetwork
{
    private const int PatienceMs = 30_000;

    public bool IsUp
    {
        get
        {
            foreach (var adapter in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (adapter.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && adapter.IPv4Address != "0.0.0.0")
                {
                    return true;
                }
            }

            return false;
        }
    }

    public bool TryConnect(bool needsDate)
    {
        using var patience = new CancellationTokenSource(PatienceMs);
        return WifiNetworkHelper.Reconnect(needsDate, token: patience.Token);
    }
}
