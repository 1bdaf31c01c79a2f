namespace Rtls.Workflows;

/// <summary>How long work speaks to its user, without knowing of a terminal.</summary>
/// <param name="Stage">Gets a line that stays, as a part of the work begins.</param>
/// <param name="Status">Gets a line that the next one replaces. It may be called from any thread.</param>
internal sealed record Narrator(Action<string> Stage, Action<string> Status, Action<string> Warn);
