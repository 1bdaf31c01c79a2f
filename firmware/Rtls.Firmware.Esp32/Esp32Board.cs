using System;
using System.Device.Gpio;
using System.Threading;
using nanoFramework.Runtime.Native;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Esp32;

internal sealed class Esp32Board : IBoard, IClock
{
    private readonly GpioController _gpio = new();

    // On the ESP32 this reads the hardware's generator, and needs no seed.
    private readonly Random _random = new();

    public IClock Clock => this;

    public IConfigStore ConfigStore { get; } = new ConfigFile();

    public INetwork Network { get; } = new Wifi();

    public IMqttConnection Mqtt { get; } = new M2MqttConnection();

    public long UptimeMs => Environment.TickCount64;

    public void Sleep(int milliseconds) => Thread.Sleep(milliseconds);

    public ISpiBus OpenSpi(int clockPin, int misoPin, int mosiPin, int selectPin) =>
        new SpiBus(clockPin, misoPin, mosiPin, selectPin);

    public IResetPin OpenReset(int pin) => new ResetPin(_gpio.OpenPin(pin, PinMode.OutputOpenDrain));

    public IIndicator OpenIndicator(int pin) => new Lamp(_gpio.OpenPin(pin, PinMode.Output));

    public int NextRandom() => _random.Next();

    public void Reboot() => Power.RebootDevice();

    public void Log(string line) => Console.WriteLine(line);

    /// <summary>Open drain, so high means floating.</summary>
    private sealed class ResetPin(GpioPin pin) : IResetPin
    {
        public void Hold() => pin.Write(PinValue.Low);

        public void Release() => pin.Write(PinValue.High);
    }

    private sealed class Lamp(GpioPin pin) : IIndicator
    {
        public void Show(bool lit) => pin.Write(lit ? PinValue.High : PinValue.Low);
    }
}
