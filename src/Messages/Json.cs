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
        using (var writer = NewWriter(stream, isIndented: true))
        {
            Write(document, writer);
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    /// <summary>Writes a document on one line, with no newline after it.</summary>
    public static void WriteLine(Stream stream, JsonNode document)
    {
        using var writer = NewWriter(stream, isIndented: false);
        Write(document, writer);
    }

    /// <summary>
    /// Writes an object as <see cref="Text"/> does, with one member a list that is too long to be held in memory.
    /// </summary>
    /// <param name="stream">Where it goes.</param>
    /// <param name="document">The object. If it has the key, the list stands in place of its value.</param>
    /// <param name="key">The list's name.</param>
    /// <param name="items">The JSON text of each of its items.</param>
    public static void Write(Stream stream, JsonObject document, string key, IEnumerable<string> items)
    {
        using (var writer = NewWriter(stream, isIndented: true))
        {
            writer.WriteStartObject();
            foreach (var (name, member) in document)
            {
                writer.WritePropertyName(name);
                if (name == key)
                {
                    WriteItems(items, writer);
                }
                else
                {
                    Write(member, writer);
                }
            }

            writer.WriteEndObject();
        }

        stream.Write("\n"u8);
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

    private static Utf8JsonWriter NewWriter(Stream stream, bool isIndented) =>
        new(stream, new() { Indented = isIndented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    private static void WriteItems(IEnumerable<string> items, Utf8JsonWriter writer)
    {
        writer.WriteStartArray();
        foreach (var text in items)
        {
            using var item = JsonDocument.Parse(text);
            item.WriteTo(writer);
            writer.Flush();
        }

        writer.WriteEndArray();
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
