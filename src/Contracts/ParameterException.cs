namespace Hemivar.Contracts;

/// <summary>
/// Tells the user that the parameters given to a law make no sense. The host reports it as a mistake in the case file;
/// any other exception from a law counts as the plugin's fault.
/// </summary>
/// <param name="message">The cause and the remedy.</param>
public sealed class ParameterException(string message) : Exception(message);
