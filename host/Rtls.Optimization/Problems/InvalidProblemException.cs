namespace Rtls.Optimization;

/// <summary>A problem that cannot be optimized as stated. The caller knows which file stated it, and adds that.</summary>
internal sealed class InvalidProblemException(string cause, string remedy) : Exception($"{cause} {remedy}")
{
    public string Cause => cause;

    public string Remedy => remedy;

    public static void ThrowUnless(bool condition, string cause, string remedy)
    {
        if (!condition)
        {
            throw new InvalidProblemException(cause, remedy);
        }
    }
}
