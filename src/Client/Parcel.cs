using System.Net;
using Hemivar.Cases;
using Hemivar.Cases.Files;
using Hemivar.Cases.Yaml;
using Hemivar.Messages;
using Hemivar.Runs.Studies;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Client;

/// <summary>A local command line as a job: its options, and its files under names that stay inside the job's folder.</summary>
public sealed class Parcel
{
    private readonly Surroundings surroundings;
    private readonly List<(string Name, string Value)> fields = [];
    private readonly Dictionary<string, string> localPaths = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="surroundings">The running command's surroundings.</param>
    /// <param name="command">The local command's name.</param>
    /// <param name="casePath">The case file.</param>
    /// <param name="given">The options that were given, with their values as typed.</param>
    public Parcel(Surroundings surroundings, string command, string casePath, Dictionary<string, string[]> given)
    {
        this.surroundings = surroundings;
        if (surroundings.PluginFolders.Count > 0)
        {
            throw new InputException(
                new Location("--plugins"),
                "The lab host runs only the plugins that are installed there, or that an administrator has approved.",
                "Offer yours with 'hemivar submit law offer FILE.cs' and leave out --plugins, or run the case here.");
        }

        var kind = Enum.Parse<JobKind>(command, ignoreCase: true);
        OutputFolder = given.Remove("--out", out var folder) ? folder[0] : null;
        fields.Add(("kind", command));
        fields.Add((JobOption.Json, surroundings.Terminal.WantsJson ? "true" : "false"));
        fields.AddRange(surroundings.Threads is { } threads ? [(JobOption.Threads, $"{threads}")] : []);

        var options = given.Select(pair =>
            (Option: Allowed(kind, pair.Key),
                Values: pair.Key == "--meshes" ? [.. pair.Value.SelectMany(StudyRequest.SplitPaths)] : pair.Value)).ToList();
        var mesh = options.Find(pair => pair.Option.Form == OptionForm.Mesh).Values?[0];
        CaseRoot = AddCase(new CaseRequest(casePath) { Mesh = mesh }).Root;
        foreach (var (option, values) in options)
        {
            fields.AddRange(option.Form switch
            {
                OptionForm.Switch => [(option.Name, values is [var word] ? word.ToLowerInvariant() : "true")],
                OptionForm.Mesh => values.Select(path => (option.Name, AddMesh(path))),
                _ when option.Repeats => values.Select(value => (option.Name, value)),
                _ => [(option.Name, string.Join(',', values))],
            });
        }
    }

    public CaseNode CaseRoot { get; }

    public bool IsStrict => fields.Contains((JobOption.Strict, "true"));

    /// <summary>What --out says, if it was given.</summary>
    public string? OutputFolder { get; }

    /// <summary>For each file's name on the host, its path as the user gave it.</summary>
    public IReadOnlyDictionary<string, string> LocalPaths => localPaths;

    public MultipartFormDataContent ToForm(string? jobName)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, value) in jobName is null ? fields : [.. fields, ("name", jobName)])
        {
            form.Add(new StringContent(value), name);
        }

        foreach (var (name, path) in localPaths)
        {
            form.Add(new FileContent(path, surroundings.Terminal), "files", name);
        }

        return form;
    }

    private static JobOption Allowed(JobKind kind, string option) =>
        JobOption.Find(kind, option.TrimStart('-')) ?? throw new InputException(
            new Location(option),
            "The lab host does not take this option.",
            option switch
            {
                "--run-gmsh" => "Mesh the .geo file here with Gmsh, and give the .msh file with --mesh.",
                "--resume" => "Leave it out: after a restart the host resumes its jobs by itself.",
                _ => "Leave it out: the administrator decides where and how jobs run.",
            });

    /// <summary>
    /// Only the mesh must be found here. The host reports the case's other mistakes, all in one go, since only it knows the laws.
    /// </summary>
    private CaseFile AddCase(CaseRequest request)
    {
        var mistakes = new Mistakes();
        var file = mistakes.Try(() => new CaseFile(request, surroundings.ConfinedTo, mistakes));
        if (file?.MeshPath is null)
        {
            mistakes.ThrowIfAny();
        }

        Add(request.Path, "case.yaml", UploadName.IsCase);
        if (request.Mesh is not null)
        {
            return file!;
        }

        // A mesh beside or below the case keeps its place. One from elsewhere, such as ../meshes, is sent in its stead.
        var written = ((CaseScalar)file!.Root["mesh"]!).Text.Replace('\\', '/');
        if (UploadName.IsMesh(written) && UploadName.FaultOf(written) is null)
        {
            localPaths[written] = file.MeshPath;
        }
        else
        {
            fields.Add(("mesh", AddMesh(file.MeshPath)));
        }

        return file;
    }

    private string AddMesh(string path)
    {
        FilePaths.RequireFile(path, "mesh file", null);
        return MeshFile.IsGeometry(path)
            ? throw new InputException(
                new Location(path),
                "A .geo file can run commands, so the lab host does not take it.",
                "Mesh it here with Gmsh, and give the .msh file with --mesh.")
            : Add(path, "mesh.msh", UploadName.IsMesh);
    }

    /// <summary>Keeps as much of the file's own name as the host allows, and returns the name.</summary>
    private string Add(string path, string lastResort, Func<string, bool> hasRightEnding)
    {
        var own = Path.GetFileName(path);
        var name = new[]
        {
            own,
            Path.ChangeExtension(own, Path.GetExtension(lastResort)),
            lastResort,
        }.First(name => hasRightEnding(name) && UploadName.FaultOf(name) is null);
        name = localPaths.ContainsKey(name) ? $"{localPaths.Count}/{name}" : name;
        localPaths[name] = path;
        return name;
    }

    /// <summary>A file that is read as it is sent, and says how far it has come.</summary>
    private sealed class FileContent(string path, Terminal terminal) : HttpContent
    {
        private readonly FileStream file = File.OpenRead(path);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(
            Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            var buffer = new byte[1 << 20];
            file.Position = 0;
            while (await file.ReadAsync(buffer, cancellationToken) is var length and > 0)
            {
                terminal.Progress(
                    $"sending {Path.GetFileName(path)}: {Quantities.Size(file.Position)} of {Quantities.Size(file.Length)}",
                    isFrequent: true);
                await stream.WriteAsync(buffer.AsMemory(0, length), cancellationToken);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = file.Length;
            return true;
        }

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
