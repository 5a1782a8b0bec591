using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Contracts;

namespace Hemivar.Messages;

/// <summary>Builds, reads and writes JSON documents without the reflection serializer, which is slow to start.</summary>
public static class Json
{
    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static JsonArray Array(IEnumerable<string> texts) => Array(texts, text => text);

    public static JsonArray Array(IEnumerable<double> numbers)
    {
        var array = new JsonArray();
        foreach (var number in numbers)
        {
            array.Add((JsonNode)number);
        }

        return array;
    }

    /// <summary>The first two or three components.</summary>
    public static JsonArray Vector(Vector3D vector, int dimension) =>
        dimension == 2 ? new(vector.X, vector.Y) : new(vector.X, vector.Y, vector.Z);

    /// <summary>
    /// Indented text that ends in a newline. A number that is not finite, which JSON cannot hold, becomes null.
    /// </summary>
    public static string Text(JsonNode? document)
    {
        using var stream = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            Write(document, writer);
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    /// <summary>The object in a file; null if the file is missing or damaged.</summary>
    public static JsonObject? ReadObject(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonNode.Parse(File.ReadAllText(path), null, new() { AllowDuplicateProperties = false }) as JsonObject
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void Write(JsonNode? node, Utf8JsonWriter writer)
    {
        switch (node)
        {
            case JsonObject members:
                writer.WriteStartObject();
                foreach (var (name, member) in members)
                {
                    writer.WritePropertyName(name);
                    Write(member, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    Write(item, writer);
                }

                writer.WriteEndArray();
                break;
            case null:
            case JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number):
                writer.WriteNullValue();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}
