namespace RenderFarm.Formats;

/// <summary>
/// Something that a user supplied is wrong. The message is complete as it stands: it says where, what and what to
/// do, one problem a line, and is shown without a stack trace.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
