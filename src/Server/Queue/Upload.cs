using Hemivar.Server.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Hemivar.Server.Queue;

/// <summary>Streams a multipart form into a job's input folder, so that a large mesh is never held in memory.</summary>
/// <param name="folder">The job's input folder.</param>
/// <param name="checkSize">Told the size of the files so far; it throws to refuse more.</param>
internal sealed class Upload(string folder, Action<long> checkSize)
{
    private const int MostFiles = 100;
    private const int MostFieldCharacters = 24_000;

    /// <summary>The 70 characters that RFC 2046 allows, and two quotes.</summary>
    private const int MostBoundaryLength = 72;

    private readonly List<(string Name, string Value)> fields = [];
    private readonly List<string> files = [];
    private long bytes;

    /// <summary>The most that a form may hold besides the contents of its files.</summary>
    public static long MostOverheadBytes => 1 << 20;

    public async Task<Submission> ReadAsync(HttpRequest request)
    {
        var type = request.GetTypedHeaders().ContentType;
        if (type is not { Boundary.Length: > 0 and <= MostBoundaryLength }
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                StatusCodes.Status415UnsupportedMediaType,
                "not-a-form",
                "Send the job as multipart/form-data, as in: curl -F files=@case.yaml -F files=@mesh.msh");
        }

        var boundary = HeaderUtilities.RemoveQuotes(type.Boundary).ToString();
        var reader = new MultipartReader(boundary, request.Body, bufferSize: 1 << 16);
        while (await FromClient(reader.ReadNextSectionAsync()) is { } section)
        {
            var part = section.GetContentDispositionHeader() ?? throw Malformed("A part has no Content-Disposition.");
            await (part.IsFileDisposition()
                ? SaveFileAsync(part.FileNameStar.Value ?? part.FileName.ToString(), section.Body)
                : ReadFieldAsync(part.Name.ToString(), section.Body));
        }

        return Submission.From(fields.ToLookup(field => field.Name, field => field.Value), files);
    }

    /// <summary>
    /// Tells a broken form, which is the client's fault, from a failure of the disk, which throws the same types.
    /// </summary>
    private static async Task<T> FromClient<T>(Task<T> reading)
    {
        try
        {
            return await reading;
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw Malformed(error.Message);
        }
    }

    private static RefusalException Malformed(string cause) =>
        RefusalException.BadRequest("bad-form", $"The form is malformed or was cut short. {cause}");

    private async Task ReadFieldAsync(string name, Stream body)
    {
        var room = MostFieldCharacters - fields.Sum(field => field.Name.Length + field.Value.Length + 1);
        var text = new char[Math.Max(room, 1)];
        using var reader = new StreamReader(body);
        var length = await FromClient(reader.ReadBlockAsync(text, 0, text.Length));
        if (length == text.Length)
        {
            throw RefusalException.BadRequest(
                "bad-form",
                $"The form's fields are longer than {MostFieldCharacters} characters together. "
                + "Send cases and meshes as files, with file names.");
        }

        fields.Add((name, new string(text, 0, length)));
    }

    private async Task SaveFileAsync(string name, Stream body)
    {
        if ((UploadName.FaultOf(name) ?? ClashOf(name)) is { } fault)
        {
            throw RefusalException.BadRequest("bad-file", $"The file '{name}' {fault}");
        }

        files.Add(name);
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        var buffer = new byte[1 << 16];
        while (await FromClient(body.ReadAsync(buffer, 0, buffer.Length)) is var length and > 0)
        {
            checkSize(bytes += length);
            await file.WriteAsync(buffer.AsMemory(0, length));
        }

        // An accepted job must still have its files after a power cut.
        file.Flush(flushToDisk: true);
    }

    private string? ClashOf(string name)
    {
        static bool Covers(string outer, string inner) =>
            (inner + "/").StartsWith(outer + "/", StringComparison.OrdinalIgnoreCase);

        if (files.Count == MostFiles)
        {
            return $"is one too many: a job takes up to {MostFiles} files.";
        }

        var clash = files.Find(other => Covers(other, name) || Covers(name, other));
        return clash is null ? null : $"clashes with '{clash}'. Give each file a name of its own.";
    }
}
