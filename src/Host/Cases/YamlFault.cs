using Hemivar.Host.Commands;
using YamlDotNet.Core;

namespace Hemivar.Host.Cases;

/// <summary>Explains text that is not YAML by the slips that people commonly make.</summary>
internal static class YamlFault
{
    public static Mistake Explain(string text, Location location, Exception exception)
    {
        var detail = exception is YamlException ? exception.Message.TrimEnd('.') : "it breaks off or is malformed here";
        return new(location, $"This is not valid YAML: {char.ToLowerInvariant(detail[0])}{detail[1..]}.", text.Contains('\t') ? "Indent with spaces, not tabs." : "Check the indentation.");
    }
}
