using System;

namespace Rtls.Firmware.Radios;

/// <summary>The radio needs a reset. The message goes into the status, so it says what to check.</summary>
internal sealed class RadioException(string message) : Exception(message);
