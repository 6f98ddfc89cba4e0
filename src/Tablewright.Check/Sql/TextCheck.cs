using Tablewright.Analyzers.Sql;
using Tablewright.Check.Calls;
using Tablewright.Check.Dapper;
using Tablewright.Check.Project;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Check.Sql;

/// <summary>Checks the statements of one text against one schema.</summary>
internal sealed class TextCheck(
    CheckedProject project, SqlCall call, CheckedSchema schema, SentText text, CancellationToken cancellationToken)
{
    private readonly Verdict _verdict = new();
    private readonly ParameterObject? _parameters = call.Library == Library.Dapper ? ParameterObject.Of(call, project) : null;
    private readonly RowTypes? _rows = call.Run is { } run ? new(run) : null;

    public Verdict Run()
    {
        if (text.Statements is [{ Tokens: [var only, _] }] && !text.HasHole(only.Span)
            && only.Key is not ("begin" or "commit" or "rollback"))
        {
            return Verdict.Unchecked("it names a procedure, or is a command of one word");
        }

        // Each statement that gives rows is read as the next row type, for as long as it is known which do.
        var results = 0;
        for (var i = 0; i < text.Statements.Count; i++)
        {
            var bound = Check(new(text, i, call.Library, schema.Dialect));
            if (bound is null || (bound.Checked.Kind == StatementKind.Other && bound.Sent.Tokens[0].Key is not ("set" or "begin")))
            {
                results = int.MinValue;
            }
            else if (bound.Checked.Columns.Count > 0 && _rows?.Of(results++) is { } row)
            {
                _verdict.Findings.AddRange(new RowCheck(project, schema, bound, row).Run());
            }
        }

        return _verdict;
    }

    /// <summary>Gives the statement if all of it is known and right.</summary>
    private BoundStatement? Check(SentStatement sent)
    {
        if (!sent.IsData && !sent.IsRespelled)
        {
            var isOpen = text.HasHole(sent.Tokens[0].Span);
            _verdict.NoteGap(isOpen ? "it is known only at run time" : $"only queries and writes are checked, not {sent.Tokens[0].Value}");
            if (sent.HasHoles || call.Library == Library.Wrapper || sent.Tokens[0].Key is "create" or "alter" or "drop")
            {
                return null;
            }
        }

        var bound = Bind(sent);
        if (bound.Fault is { } fault)
        {
            Report(bound, fault);
            return null;
        }

        _verdict.IsBound |= sent.IsData || sent.IsRespelled;
        if (_parameters is not null && sent.IsData)
        {
            _verdict.Findings.AddRange(new ParameterCheck(project, call, schema, bound, _parameters).Run());
        }

        if (bound.IsPartial)
        {
            _verdict.NoteGap(
                sent.HasHoles ? "a part of it is known only at run time" : bound.LacksStar ? "its columns are not known" : null);
            return null;
        }

        foreach (var warning in bound.Checked.Diagnostics)
        {
            _verdict.NoteGap(warning.Rule == QueryRules.NotChecked ? Lowered(warning.Message) : null);

            // What stands for an output of a MySQL procedure is a variable of the connection.
            if (warning.Rule == QueryRules.FailsWhenRun && sent.Tokens[0].Key != "call" && !project.MayUseOtherEngine(call)
                && !bound.Checked.Names.Any(use => project.Code.MayDefine(use.Table.Name)))
            {
                Add(warning, sent.Locate(SentStatement.Back(warning.Location)), isLocal: false);
            }
        }

        return bound;
    }

    private static string Lowered(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..].TrimEnd('.');

    private BoundStatement Bind(SentStatement sent)
    {
        // Npgsql sends each value with its type, where the binder would take the type from the place.
        List<GivenType> types = [.. schema.Dialect == Engines.Postgres ? _parameters?.PostgresTypes() ?? [] : [], GivenType.RestUnknown];

        // What follows IN has a check of its own.
        types.RemoveAll(type => sent.BareLists.Exists(list => Ascii.IgnoreCase.Equals(text.Source[list][1..], type.Name)));
        var bound = BoundStatement.Of(sent, schema, types, [.. QuotedFormerNames(sent)], cancellationToken);
        return bound.Fault is not null && bound.Checked.Missing is null && types.Count > 1 && _parameters!.MayBeSentOtherwise()
            ? BoundStatement.Of(sent, schema, [GivenType.RestUnknown], [], cancellationToken)
            : bound;
    }

    /// <summary>SQLite takes an unknown name in double quotes for a string, which would hide that it has been renamed.</summary>
    private IEnumerable<Edit> QuotedFormerNames(SentStatement sent) =>
        from token in sent.Tokens
        where schema.Dialect == Engines.Sqlite && token.Kind == TokenKind.QuotedName && !token.Value.Contains('`')
            && schema.Source.Renames.Exists(rename => Ascii.IgnoreCase.Equals(rename.Former, token.Value))
        select new Edit(token.Span, $"`{token.Value}`");

    private void Report(BoundStatement bound, SchemaDiagnostic fault)
    {
        var renamer = new SqlRenamer(schema.Source, bound.Source.Text, cancellationToken) { Types = bound.Types };
        var renamings =
            renamer.Find((rename, _) => KeepsName(rename)).ConvertAll(renaming => renaming with { Span = bound.InText(renaming.Span) });
        if (new Doubts(project, call, schema, bound).Find(isRenamed: renamings.Count > 0) is { } doubt)
        {
            _verdict.NoteGap(doubt);
            var rest = bound.PastMissingTable(schema, cancellationToken);
            _verdict.IsBound |= rest is { Fault: null, Checked.Names.Count: > 0 };
            if (rest?.Fault is { } next)
            {
                Report(rest, next);
            }

            return;
        }

        _verdict.IsBound = true;

        // A constant that is used twice can have only one new text.
        foreach (var same in renamings.GroupBy(renaming => bound.Sent.Locate(renaming.Span), (_, same) => same.ToList()))
        {
            var renaming = same[0] with { IsSafe = same.TrueForAll(each => each.IsSafe && each.Replacement == same[0].Replacement) };
            _verdict.Findings.Add(new(SqlRenames.InString(renaming, text.Written), IsLocal: true));
        }

        if (renamings.Count == 0)
        {
            var span = bound.FaultSpan;
            var isQualifier = text.Source.Text[span.End..] is ['.', ..];
            Add(fault, bound.Sent.Locate(span), isLocal: bound.Checked.Missing is not null && !isQualifier);
        }
    }

    /// <summary>Whether the C# may go on reading a renamed column by its old name.</summary>
    private bool KeepsName(RenamedInSql rename) => call.Library switch
    {
        Library.Dapper => _rows?.MayRead(rename.Former) is not false,
        Library.EntityFramework => call.Site is IInvocationOperation { TargetMethod.TypeArguments: [var row] }
            && !RowShape.Of(row).Names.Any(name => RowShape.Match(name, rename.Present, ignoresUnderscores: true))
            && !project.Code.StatementsWith(@"\bHasColumnName\b|\bColumn\(").Exists(mapping => mapping.Contains($"\"{rename.Present}\"")),
        _ => true,
    };

    private void Add(SchemaDiagnostic found, Location place, bool isLocal) =>
        _verdict.Findings.Add(new(RoslynDiagnostics.Describe(found.Rule), place, found.Message.Replace(SentText.HoleMark, '…'), isLocal));
}
