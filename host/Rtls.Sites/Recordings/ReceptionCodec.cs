using System.Text;
using Rtls.Positioning;

namespace Rtls.Sites.Recordings;

/// <summary>A batch of receptions as bytes, with no loss, as docs/service.md describes it. Each batch stands alone.</summary>
internal static class ReceptionCodec
{
    private const byte Version = 1;

    /// <summary>Stands in place of a power in hundredths, before one that needs all of a float's bits.</summary>
    private const short ExactPower = short.MinValue;

    [Flags]
    private enum Parts : byte
    {
        None = 0,
        Sync = 1,
        HostTime = 2,
        RxPower = 4,
        FirstPath = 8,
        TxTicks = 16,
        NewAnchor = 32,
    }

    public static byte[] Encode(IReadOnlyList<Reception> receptions)
    {
        // Room for the usual size. Doubling would put a busy service's buffers on the heap for large objects.
        using var bytes = new MemoryStream(20 * receptions.Count + 64);
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Version);
        writer.Write7BitEncodedInt(receptions.Count);
        var encoder = new Encoder(writer);
        for (int n = 0; n < receptions.Count; n++)
        {
            encoder.Write(receptions[n]);
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a newer version.</exception>
    public static List<Reception> Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            if (reader.ReadByte() is var version and not Version)
            {
                throw new InvalidDataException($"The receptions are in version {version}, which this rtls cannot read.");
            }

            int count = reader.Read7BitEncodedInt();
            var (receptions, decoder) = (new List<Reception>(Math.Min(count, bytes.Length)), new Decoder(reader));
            while (receptions.Count < count)
            {
                receptions.Add(decoder.Read());
            }

            return reader.BaseStream.Position == bytes.Length ? receptions : throw new FormatException();
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("The receptions are damaged.", e);
        }
    }

    /// <summary>The power that the wire's hundredths of a dBm stand for, which this stores in two bytes.</summary>
    public static float FromCentiDbm(short centiDbm) => centiDbm / 100f;

    private sealed class Encoder(BinaryWriter writer)
    {
        private readonly Dictionary<string, int> _names = [];
        private string? _anchor;
        private long _timeBits;
        private long _rxTicks;

        public void Write(in Reception reception)
        {
            var parts = (reception.Kind == ReceptionKind.Sync ? Parts.Sync : Parts.None)
                | (reception.HostTimeS is null ? Parts.None : Parts.HostTime)
                | (reception.RxPowerDbm is null ? Parts.None : Parts.RxPower)
                | (reception.FirstPathDbm is null ? Parts.None : Parts.FirstPath)
                | (reception.TxTicks == 0 ? Parts.None : Parts.TxTicks)
                | (reception.Anchor == _anchor ? Parts.None : Parts.NewAnchor);
            writer.Write((byte)parts);
            if (parts.HasFlag(Parts.NewAnchor))
            {
                Name(_anchor = reception.Anchor);
            }

            Name(reception.Source);
            writer.Write7BitEncodedInt64(reception.Sequence);
            Step(ref _rxTicks, reception.RxTicks);
            if (parts.HasFlag(Parts.TxTicks))
            {
                writer.Write7BitEncodedInt64(reception.TxTicks);
            }

            if (reception.HostTimeS is { } timeS)
            {
                Step(ref _timeBits, BitConverter.DoubleToInt64Bits(timeS));
            }

            Power(reception.RxPowerDbm);
            Power(reception.FirstPathDbm);
        }

        private void Name(string name)
        {
            bool known = _names.TryGetValue(name, out int index);
            writer.Write7BitEncodedInt(known ? index : _names.Count);
            if (!known)
            {
                _names[name] = _names.Count;
                writer.Write(name);
            }
        }

        private void Step(ref long previous, long value)
        {
            long step = value - previous;
            writer.Write7BitEncodedInt64((step << 1) ^ (step >> 63));
            previous = value;
        }

        private void Power(float? powerDbm)
        {
            if (powerDbm is not { } dbm)
            {
                return;
            }

            short centi = (short)MathF.Round(100 * dbm);
            bool fits = centi != ExactPower
                && BitConverter.SingleToInt32Bits(FromCentiDbm(centi)) == BitConverter.SingleToInt32Bits(dbm);
            writer.Write(fits ? centi : ExactPower);
            if (!fits)
            {
                writer.Write(dbm);
            }
        }
    }

    private sealed class Decoder(BinaryReader reader)
    {
        private readonly List<string> _names = [];
        private string? _anchor;
        private long _timeBits;
        private long _rxTicks;

        public Reception Read()
        {
            var parts = (Parts)reader.ReadByte();
            _anchor = parts.HasFlag(Parts.NewAnchor) ? Name() : _anchor ?? throw new FormatException();
            var (source, sequence, rxTicks) = (Name(), reader.Read7BitEncodedInt64(), Step(ref _rxTicks));
            long txTicks = parts.HasFlag(Parts.TxTicks) ? reader.Read7BitEncodedInt64() : 0;
            double? timeS = parts.HasFlag(Parts.HostTime) ? BitConverter.Int64BitsToDouble(Step(ref _timeBits)) : null;
            var kind = parts.HasFlag(Parts.Sync) ? ReceptionKind.Sync : ReceptionKind.Blink;
            return new Reception(timeS, _anchor, kind, source, sequence, rxTicks, txTicks)
            {
                RxPowerDbm = parts.HasFlag(Parts.RxPower) ? Power() : null,
                FirstPathDbm = parts.HasFlag(Parts.FirstPath) ? Power() : null,
            };
        }

        private string Name()
        {
            int index = reader.Read7BitEncodedInt();
            if (index == _names.Count)
            {
                _names.Add(reader.ReadString());
            }

            return _names[index];
        }

        private long Step(ref long previous)
        {
            long zigzag = reader.Read7BitEncodedInt64();
            return previous += (zigzag >>> 1) ^ -(zigzag & 1);
        }

        private float Power() => reader.ReadInt16() is var centi and not ExactPower ? FromCentiDbm(centi) : reader.ReadSingle();
    }
}
