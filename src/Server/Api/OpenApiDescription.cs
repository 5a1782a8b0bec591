using System.Text.Json.Nodes;
using Hemivar.Server.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Hemivar.Server.Api;

/// <summary>Adds to the OpenAPI document what cannot be read off the routes' signatures.</summary>
internal static class OpenApiDescription
{
    public const string Route = "/api/openapi.json";

    private const string TokenScheme = "token";

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    public static void Configure(OpenApiOptions options) =>
        options.AddOperationTransformer(DescribeRefusalsAsync).AddDocumentTransformer(DescribeHost);

    public static Task DescribeSubmission(OpenApiOperation operation, OpenApiOperationTransformerContext _, CancellationToken __)
    {
        var fields = new Dictionary<string, IOpenApiSchema>
        {
            ["files"] = ListOf(
                new() { Type = JsonSchemaType.String, Format = "binary" },
                "The case and its meshes. Each file name is a relative path in the job's folder."),
            ["kind"] = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Enum = [.. Enum.GetValues<JobKind>().Select(kind => (JsonNode)ApiJson.Word(kind))],
                Default = "solve",
            },
            ["case"] = One(JsonSchemaType.String, "Which of the files is the case, if several could be."),
            ["name"] = One(JsonSchemaType.String, "The job's name; by default the case's."),
        };
        foreach (var option in JobOption.All)
        {
            var description = $"{option.Description} For: {string.Join(", ", option.Kinds.Select(kind => ApiJson.Word(kind)))}.";
            var type = option.Form switch
            {
                OptionForm.Switch => JsonSchemaType.Boolean,
                OptionForm.Count => JsonSchemaType.Integer,
                _ => JsonSchemaType.String,
            };
            fields[option.Name] = option.Repeats ? ListOf(new() { Type = type }, description) : One(type, description);
        }

        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = fields,
            Required = new HashSet<string> { "files" },
            AdditionalPropertiesAllowed = false,
        };
        operation.RequestBody = new OpenApiRequestBody { Required = true, Content = ContentOf("multipart/form-data", form) };
        return Task.CompletedTask;
    }

    public static Task DescribeOffer(OpenApiOperation operation, OpenApiOperationTransformerContext _, CancellationToken __)
    {
        var source = One(JsonSchemaType.String, "The .cs file, in UTF-8.");
        operation.RequestBody = new OpenApiRequestBody { Required = true, Content = ContentOf("text/plain", source) };
        return Task.CompletedTask;
    }

    private static OpenApiSchema One(JsonSchemaType type, string description) => new() { Type = type, Description = description };

    private static OpenApiSchema ListOf(OpenApiSchema item, string description) =>
        new() { Type = JsonSchemaType.Array, Items = item, Description = description };

    private static Dictionary<string, OpenApiMediaType> ContentOf(string type, OpenApiSchema schema) =>
        new() { [type] = new() { Schema = schema } };

    private static Task DescribeHost(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        var request = context.ApplicationServices.GetRequiredService<IHttpContextAccessor>().HttpContext!.Request;
        document.Info = new() { Title = "Hemivar lab host", Version = HostSettings.Version };
        document.Servers = [new() { Url = PublicAddress.RootOf(request) }];
        document.AddComponent<IOpenApiSecurityScheme>(TokenScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A personal token from 'hemivar serve token add'.",
        });
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];
        return Task.CompletedTask;
    }

    private static async Task DescribeRefusalsAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var schema = await context.GetOrCreateSchemaAsync(typeof(Refusal), cancellationToken: cancellation);
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A refusal: 400 bad input, 401 no valid token, 403 for administrators, 404 not yours or not there, "
                + "409 not in that state, 410 results missing, 413 too large, 429 queue full, 507 the host's disk is full.",
            Content = ContentOf("application/json", schema),
        };
    }
}
