using Tablewright.Check.Project;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>A statement with what the binder has made of it.</summary>
/// <param name="Sent">The statement.</param>
/// <param name="Edits">What has been changed in it to get past faults that are none.</param>
/// <param name="Source">What the binder was given, which the spans of its answer refer to.</param>
/// <param name="Types">The types that its parameters were given.</param>
/// <param name="Checked">The answer.</param>
internal sealed record BoundStatement(
    SentStatement Sent, List<Edit> Edits, SourceText Source, IReadOnlyList<GivenType> Types, CheckedStatement Checked)
{
    private const int MostRetries = 30;
    private const string ForStar = " NULL ";

    /// <summary>A star over columns that are not known has been taken out, so that the rest could be checked.</summary>
    public bool LacksStar => Edits.Exists(edit => edit.Text == ForStar);

    /// <summary>Whether the binder was given something else than all that is sent, so that only its word on names counts.</summary>
    public bool IsPartial => Sent.HasHoles || Sent.IsRespelled || LacksStar || Edits.Exists(IsAnyTable);

    public SchemaDiagnostic? Fault => Checked.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Rule.IsError);

    /// <summary>Where its fault is in the text: the name that is missing, if that is the fault.</summary>
    public Span FaultSpan => Checked.Missing is { } missing ? InText(missing.Span) : SentStatement.Back(Fault!.Location);

    /// <summary>The token at which its fault starts, or -1 if that is past its end.</summary>
    public int FaultIndex => Sent.Tokens.IndexWhere(token => token.Span.End > FaultSpan.Start);

    /// <summary>
    /// Binds a statement. A connection string may set the search path, so a name that only one other schema has is taken to be that one.
    /// </summary>
    public static BoundStatement Of(
        SentStatement sent, CheckedSchema schema, IReadOnlyList<GivenType> types, List<Edit> edits, CancellationToken cancellationToken)
    {
        var source = sent.ToSource(edits);
        var answer = schema.Check(sent.Text.Source.Text, sent.Tokens[0].Span.Start, source, types, cancellationToken);
        var bound = new BoundStatement(sent, edits, source, types, answer);
        var way = bound.FindQualifier(schema) ?? bound.FindOpenStar();
        return way is null || edits.Contains(way) || edits.Count >= MostRetries
            ? bound
            : Of(sent, schema, types, [.. edits, way], cancellationToken);
    }

    /// <summary>Binds it again with any columns allowed for the table or alias that is missing, or gives null if none is.</summary>
    public BoundStatement? PastMissingTable(CheckedSchema schema, CancellationToken cancellationToken)
    {
        var (tokens, first) = (Sent.Tokens, FaultIndex);
        if (Fault?.Rule != QueryRules.UnknownTable || first < 1 || Edits.Count >= MostRetries)
        {
            return null;
        }

        var isAlias = tokens[first + 1].Key == "." && !Sent.NamesTable(first);
        var name = tokens[tokens[first + 1].Key == "." && !isAlias ? first + 2 : first].Value;
        Edit Replace(int i) => isAlias
            ? new(tokens[i].Span.To(tokens[i + 2].Span), $" @{StatementFacts.AnyTable}{i} ")
            : new(tokens[tokens[i - 1].Key == "." ? i - 2 : i].Span.To(tokens[i].Span), $" {StatementFacts.AnyTable}_{first} ");
        var more = Enumerable.Range(1, tokens.Count - 2)
            .Where(i => tokens[i].Kind is TokenKind.Word or TokenKind.QuotedName && tokens[i].Value == name)
            .Where(i => tokens[i + 1].Key == "." || (!isAlias && Sent.NamesTable(tokens[i - 1].Key == "." ? i - 2 : i)))
            .Select(Replace).Except(Edits).ToList();
        return more.Count == 0 ? null : Of(Sent, schema, Types, [.. Edits, .. more], cancellationToken);
    }

    public Span InText(Span span) => SentStatement.Back(Source, span);

    public Location Locate(Span span) => Sent.Locate(InText(span));

    public bool IsOfStar(ResultColumn column) => Source[column.Span] is [.., '*'];

    private static bool IsAnyTable(Edit edit) => edit.Text.Contains(StatementFacts.AnyTable);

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

        var index = FaultIndex;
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
