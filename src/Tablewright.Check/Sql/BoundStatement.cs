using Tablewright.Check.Project;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>A statement with what the binder has made of it.</summary>
/// <param name="Sent">The statement.</param>
/// <param name="Source">What the binder was given, which the spans of its answer refer to.</param>
/// <param name="Types">The types that its parameters were given.</param>
/// <param name="Checked">The answer.</param>
internal sealed record BoundStatement(SentStatement Sent, SourceText Source, IReadOnlyList<GivenType> Types, CheckedStatement Checked)
{
    private const int MostRetries = 30;
    private const string ForStar = " NULL ";

    /// <summary>A star over columns that are not known has been taken out, so that the rest could be checked.</summary>
    public bool LacksStar { get; private init; }

    /// <summary>Whether the binder was given something else than all that is sent, so that only its word on names counts.</summary>
    public bool IsPartial => Sent.HasHoles || Sent.IsRespelled || LacksStar;

    public SchemaDiagnostic? Fault => Checked.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Rule.IsError);

    /// <summary>Where its fault is in the text: the name that is missing, if that is the fault.</summary>
    public Span FaultSpan => Checked.Missing is { } missing ? InText(missing.Span) : SentStatement.Back(Fault!.Location);

    /// <summary>
    /// Binds a statement. A connection string may set the search path, so a name that only one other schema has is taken to be that one.
    /// </summary>
    public static BoundStatement Of(
        SentStatement sent, CheckedSchema schema, IReadOnlyList<GivenType> types, List<Edit> edits, CancellationToken cancellationToken)
    {
        var source = sent.ToSource(edits);
        var bound = new BoundStatement(sent, source, types, schema.Source.Compilation.Check(source, source.Whole, types, cancellationToken));
        var way = bound.FindQualifier(schema) ?? bound.FindOpenStar();
        return way is null || edits.Contains(way) || edits.Count == MostRetries
            ? bound with { LacksStar = edits.Exists(edit => edit.Text == ForStar) }
            : Of(sent, schema, types, [.. edits, way], cancellationToken);
    }

    public Span InText(Span span) => SentStatement.Back(Source, span);

    public Location Locate(Span span) => Sent.Locate(InText(span));

    public bool IsOfStar(ResultColumn column) => Source[column.Span] is [.., '*'];

    private Edit? FindOpenStar() =>
        Fault?.Rule == QueryRules.Rejected && Sent.Text.Source[FaultSpan] is [.., '*'] && Sent.Tokens.Any(token => token.Key == "from")
            ? new(FaultSpan, ForStar)
            : null;

    private Edit? FindQualifier(CheckedSchema schema)
    {
        if (schema.Dialect != Engines.Postgres || (Fault?.Rule != QueryRules.UnknownTable && Fault?.Rule != QueryRules.UnknownObject))
        {
            return null;
        }

        var index = Sent.Tokens.IndexWhere(token => token.Span.Start == FaultSpan.Start);
        if (index < 1 || Sent.Tokens[index - 1].Key == "." || Sent.Tokens[index + 1].Key == ".")
        {
            return null;
        }

        var token = Sent.Tokens[index];
        var name = token.Key.Length > 0 ? token.Key : token.Value;
        return schema.Names.Where(each => each.Name == name).Select(each => each.Schema).Distinct().ToList() is [{ } owner]
            && owner != schema.Catalog.DefaultSchema
            ? new(new(token.Span.Start, token.Span.Start), $"\"{owner.Replace("\"", "\"\"")}\".")
            : null;
    }
}
