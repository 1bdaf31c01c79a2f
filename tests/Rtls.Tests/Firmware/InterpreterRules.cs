using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Rtls.Tests.Firmware;

/// <summary>Finds what C# compiles but nanoFramework's interpreter crashes on or silently gets wrong.</summary>
internal sealed class InterpreterRules(PEReader image)
{
    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    private readonly MetadataReader _metadata = image.GetMetadataReader();

    /// <summary>One line a fault: "Type.Method: cause".</summary>
    public IEnumerable<string> Faults() => _metadata.TypeDefinitions.SelectMany(FaultsOfType).Concat(FaultsOfTables()).Distinct();

    // The tables catch every use, in a base type or a catch clause too, but cannot say where it is.
    private IEnumerable<string> FaultsOfTables() => new[] { TableIndex.TypeSpec, TableIndex.MethodSpec }
        .SelectMany(table => Enumerable.Range(1, _metadata.GetTableRowCount(table)), MetadataTokens.EntityHandle)
        .Select(FaultOfOperand).OfType<string>().Select(fault => $"somewhere: {fault}");

    private IEnumerable<string> FaultsOfType(TypeDefinitionHandle handle)
    {
        var type = _metadata.GetTypeDefinition(handle);
        string name = _metadata.GetString(type.Name);
        var faults = type.GetMethods().Select(_metadata.GetMethodDefinition)
            .SelectMany(method => FaultsOfMethod(method).Select(fault => $"{name}.{_metadata.GetString(method.Name)}: {fault}"));
        return type.GetGenericParameters().Count > 0 ? faults.Prepend($"{name}: generic type") : faults;
    }

    private IEnumerable<string> FaultsOfMethod(MethodDefinition method)
    {
        var faults = Instructions(method).Select(instruction => instruction switch
        {
            ({ Name: "localloc" }, _) => "stackalloc",
            (var code, _) when code.Name.Contains(".ovf", StringComparison.Ordinal) => "checked arithmetic, which never throws",
            ({ Name: "box" or "constrained." }, var operand) when IsEnum(operand) => "enum as an object, which prints a number",
            (_, var operand) when IsStaticConstructor(method) && NeedsAnotherInitialized(operand, method.GetDeclaringType()) =>
                "static constructors run in no fixed order",
            (_, var operand) => FaultOfOperand(operand),
        }).OfType<string>();
        return method.GetGenericParameters().Count > 0 ? faults.Prepend("generic method") : faults;
    }

    private string FaultOfOperand(EntityHandle operand) => operand.Kind switch
    {
        HandleKind.MethodSpecification => "generic method",
        HandleKind.MemberReference => FaultOfOperand(_metadata.GetMemberReference((MemberReferenceHandle)operand).Parent),
        HandleKind.TypeSpecification =>
            FaultOfSignature(_metadata.GetTypeSpecification((TypeSpecificationHandle)operand).Signature),
        _ => null,
    };

    private string FaultOfSignature(BlobHandle signature)
    {
        var blob = _metadata.GetBlobReader(signature);
        SignatureTypeCode element;
        do
        {
            element = blob.ReadSignatureTypeCode();
        }
        while (element == SignatureTypeCode.SZArray);

        return element switch
        {
            SignatureTypeCode.GenericTypeInstance => "generic type",
            SignatureTypeCode.Array => "rectangular array",
            _ => null,
        };
    }

    private bool IsEnum(EntityHandle operand) =>
        operand.Kind == HandleKind.TypeDefinition
        && _metadata.GetTypeDefinition((TypeDefinitionHandle)operand).BaseType is { Kind: HandleKind.TypeReference } parent
        && _metadata.StringComparer.Equals(_metadata.GetTypeReference((TypeReferenceHandle)parent).Name, "Enum");

    private bool IsStaticConstructor(MethodDefinition method) => _metadata.StringComparer.Equals(method.Name, ".cctor");

    private bool NeedsAnotherInitialized(EntityHandle operand, TypeDefinitionHandle self)
    {
        var owner = operand.Kind switch
        {
            HandleKind.FieldDefinition => _metadata.GetFieldDefinition((FieldDefinitionHandle)operand).GetDeclaringType(),
            HandleKind.MethodDefinition => _metadata.GetMethodDefinition((MethodDefinitionHandle)operand).GetDeclaringType(),
            _ => self,
        };
        return owner != self
            && _metadata.GetTypeDefinition(owner).GetMethods().Select(_metadata.GetMethodDefinition).Any(IsStaticConstructor);
    }

    private IEnumerable<(OpCode Code, EntityHandle Operand)> Instructions(MethodDefinition method)
    {
        byte[] il = method.RelativeVirtualAddress == 0 ? [] : image.GetMethodBody(method.RelativeVirtualAddress).GetILBytes();
        for (int at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            bool hasToken = code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType;
            yield return (code, hasToken ? MetadataTokens.EntityHandle(BitConverter.ToInt32(il, at)) : default);
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(il, at)),
                _ => 4,
            };
        }
    }
}
