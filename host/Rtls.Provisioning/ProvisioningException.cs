namespace Rtls.Provisioning;

/// <summary>A tool, a board or the broker has failed, through no fault in the user's files.</summary>
internal class ProvisioningException(string cause, string remedy) : Exception($"{cause} {remedy}");
