using System.Device.Spi;
using nanoFramework.Hardware.Esp32;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Esp32;

internal sealed class SpiBus : ISpiBus
{
    private const int BusId = 1;

    private readonly int _selectPin;
    private SpiDevice? _device;

    public SpiBus(int clockPin, int misoPin, int mosiPin, int selectPin)
    {
        Configuration.SetPinFunction(clockPin, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(misoPin, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(mosiPin, DeviceFunction.SPI1_MOSI);
        _selectPin = selectPin;
    }

    /// <summary>A device's speed is fixed when it opens.</summary>
    public void SetSpeed(int hertz)
    {
        _device?.Dispose();
        _device = null;
        _device = SpiDevice.Create(new SpiConnectionSettings(BusId, _selectPin) { ClockFrequency = hertz, Mode = SpiMode.Mode0 });
    }

    public void Transfer(byte[] sent, byte[] received) => _device!.TransferFullDuplex(sent, received);
}
