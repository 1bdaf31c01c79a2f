using System.Buffers;
using System.Text.Json;
using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Server.Live;

/// <summary>A tag as the outside world knows it. A name is anybody's text, so topics hold the address.</summary>
internal sealed record TagIdentity(string Name, string Address, string Topic);

/// <summary>A fix on its way out. It is put into words once, for MQTT, the streams and the queries alike.</summary>
internal readonly record struct Position(TagIdentity Tag, byte[] Json);

/// <summary>Writes positions as docs/service.md describes them.</summary>
internal sealed class PositionJson(string? zone) : IDisposable
{
    public const int Format = 1;

    private readonly ArrayBufferWriter<byte> _bytes = new(1024);
    private readonly Utf8JsonWriter _json = new(Stream.Null, new JsonWriterOptions { SkipValidation = true });

    /// <summary>JSON has no word for a number that is not finite.</summary>
    public static double? Rounded(double value, int decimals) =>
        double.IsFinite(value) ? Math.Round(value, decimals) + 0.0 : null;

    public byte[] Write(in Fix fix, TagIdentity tag, bool simulated)
    {
        _bytes.ResetWrittenCount();
        _json.Reset(_bytes);
        _json.WriteStartObject();
        _json.WriteNumber("format"u8, Format);
        _json.WriteString("tag"u8, tag.Name);
        _json.WriteString("address"u8, tag.Address);
        _json.WriteString("zone"u8, zone);
        Number("time_s"u8, fix.TimeS, 6);
        Number("x_m"u8, fix.Position.X, 4);
        Number("y_m"u8, fix.Position.Y, 4);
        Number("z_m"u8, fix.Position.Z, 4);
        _json.WriteStartArray("covariance_m2"u8);
        foreach (double entry in fix.Covariance.Entries())
        {
            Number(entry, 8);
        }

        _json.WriteEndArray();
        Texts("anchors"u8, fix.Anchors);
        Texts("doubts"u8, fix.Doubts.Names());
        _json.WriteBoolean("simulated"u8, simulated);
        _json.WriteEndObject();
        _json.Flush();
        return _bytes.WrittenSpan.ToArray();
    }

    public void Dispose() => _json.Dispose();

    private void Number(ReadOnlySpan<byte> name, double value, int decimals)
    {
        _json.WritePropertyName(name);
        Number(value, decimals);
    }

    private void Number(double value, int decimals)
    {
        if (Rounded(value, decimals) is { } number)
        {
            _json.WriteNumberValue(number);
        }
        else
        {
            _json.WriteNullValue();
        }
    }

    private void Texts(ReadOnlySpan<byte> name, IReadOnlyList<string> texts)
    {
        _json.WriteStartArray(name);
        for (int n = 0; n < texts.Count; n++)
        {
            _json.WriteStringValue(texts[n]);
        }

        _json.WriteEndArray();
    }
}
