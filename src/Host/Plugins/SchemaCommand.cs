using System.CommandLine;
using Hemivar.Cases.Authoring;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Plugins;

namespace Hemivar.Host.Plugins;

/// <summary><c>hemivar schema</c>: the JSON Schema of case files.</summary>
internal static class SchemaCommand
{
    public static Command Create()
    {
        var file = new Option<string>("--out")
        {
            Description = "Write it to this file instead of standard output.",
            HelpName = "FILE",
        };
        return new Command(
            "schema",
            "Print a JSON Schema of case files with the loaded laws, "
            + "for editors to complete and check them.") { file }.OnRun(invocation =>
        {
            var schema = CaseSchema.Of(LawCatalog.Open(invocation));
            if (invocation.Get(file) is { } path)
            {
                WholeFile.WriteJson(path, schema);
                invocation.Terminal.Line(
                    $"Wrote {path}. To use it, start a case with the line{Environment.NewLine}  # yaml-language-server: "
                    + $"$schema={Path.GetFullPath(path)}");
            }
            else
            {
                invocation.Terminal.Line(Json.Text(schema).TrimEnd());
            }

            invocation.Terminal.Document(schema);
            return ExitCode.Done;
        });
    }
}
