using System;

namespace Rtls.Firmware.Settings;

/// <summary>A configuration, status or command that cannot be used. The message never quotes a value.</summary>
public sealed class SettingException(string message) : Exception(message);
