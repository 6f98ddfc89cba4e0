using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>A place in a statement that has a name from before a rename, and what belongs there now.</summary>
internal sealed record SqlRenaming(Span Span, RenamedInSql Rename, string Replacement)
{
    /// <summary>Whether the statement surely means what it meant once that is written. If not, the user has to decide.</summary>
    public bool IsSafe { get; init; } = true;
}

/// <summary>
/// Finds the old names in a statement. The binder stops at the first, so each is replaced and the statement checked again.
/// </summary>
internal sealed class SqlRenamer(SchemaSource schema, string sql, CancellationToken cancellationToken)
{
    private const int MostRenamings = 200;

    private readonly List<SqlRenaming> _found = [];

    /// <summary>The types that the statement's parameters are sent with.</summary>
    public IReadOnlyList<GivenType>? Types { get; init; }

    /// <param name="keepsResultNames">Whether C# reads the columns by name, so that a renamed one needs its old name as an alias.</param>
    public List<SqlRenaming> Find(bool keepsResultNames) => Find((_, statement) => keepsResultNames && statement.Columns.Count > 1);

    /// <param name="keepsName">Whether a renamed column of the result needs its old name as an alias.</param>
    public List<SqlRenaming> Find(Func<RenamedInSql, CheckedStatement, bool> keepsName)
    {
        if (!schema.Renames.Exists(rename => sql.IndexOf(rename.Former, StringComparison.OrdinalIgnoreCase) >= 0))
        {
            return [];
        }

        var statement = Check();
        while (_found.Count < MostRenamings && statement.Missing is { } missing && RenameOf(missing, statement) is { } rename
            && OriginalOf(missing.Span) is { } span)
        {
            var quote = schema.Dialect == "mysql" ? "`" : "\"";
            var quoted = quote + rename.Present.Replace(quote, quote + quote) + quote;
            var isPlain = sql[span.Start] is not ('"' or '`' or '[')
                && Regex.IsMatch(rename.Present, schema.Dialect == "postgres" ? @"^[a-z_][a-z0-9_]*\z" : @"^[A-Za-z_]\w*\z");
            _found.Add(new(span, rename, isPlain ? rename.Present : quoted));
            statement = Check();

            // The new name is a keyword.
            if (isPlain && statement.Diagnostics.Any(diagnostic => diagnostic.Rule == QueryRules.Syntax))
            {
                _found[^1] = _found[^1] with { Replacement = quoted };
                statement = Check();
            }
        }

        var fits = !statement.Diagnostics.Any(diagnostic => diagnostic.Rule == QueryRules.Ambiguous)
            && (statement.Missing is null || OriginalOf(statement.Missing.Span) is not null);
        var isSafe = fits && !_found.Exists(renaming => MayClash(renaming.Rename, statement));
        var renamings = _found.OrderBy(renaming => renaming.Span.Start).Select(renaming => renaming with { IsSafe = isSafe });
        return [.. renamings.Select(each => keepsName(each.Rename, statement) ? WithAlias(each, statement) : each)];
    }

    private static int Growth(SqlRenaming renaming) => renaming.Replacement.Length - renaming.Span.Length;

    /// <summary>The places where a name stands without a qualifier.</summary>
    private static IEnumerable<int> BareUses(string name, string text) => Regex
        .Matches(text, $@"(?<![\w.@:$'""`])[""`]?{Regex.Escape(name)}(?![\w('.])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)
        .Cast<Match>().Select(match => match.Index);

    /// <summary>An alias or another table's column that has the new name may capture the renamed one, or be captured by it.</summary>
    private bool MayClash(RenamedInSql rename, CheckedStatement statement)
    {
        var others = schema.Compilation.Catalog.Relations
            .Where(table => table.Name.Name != rename.Table && statement.Names.Any(use => use.Table == table.Name));
        var hasNamesake = others.SelectMany(table => table.Columns).Any(column => Ascii.IgnoreCase.Equals(column.Name, rename.Present));
        return BareUses(rename.Present, sql).Any()
            && (hasNamesake || BareUses(rename.Present, Changed()).Except(statement.Names.Select(use => use.Span.Start)).Any());
    }

    private string Changed() => _found.OrderByDescending(renaming => renaming.Span.Start)
        .Aggregate(sql, (whole, each) => whole[..each.Span.Start] + each.Replacement + whole[each.Span.End..]);

    private CheckedStatement Check()
    {
        var source = new SourceText(new SqlFile("", Changed()));
        return schema.Compilation.Check(source, source.Whole, Types, cancellationToken);
    }

    private RenamedInSql? RenameOf(MissingName missing, CheckedStatement statement) => schema.Renames.Find(rename =>
        rename.Former.Equals(missing.Name, StringComparison.OrdinalIgnoreCase)
        && (missing.IsTable ? rename.Column is null : rename.Column is not null
            && statement.Names.Any(use => use.Table.Name == rename.Table)));

    /// <summary>Where a span of the changed text is in the original, or null if it is itself a replacement.</summary>
    private Span? OriginalOf(Span changed)
    {
        var start = changed.Start;
        foreach (var renaming in _found.OrderBy(each => each.Span.Start).TakeWhile(each => each.Span.Start <= start))
        {
            if (start < renaming.Span.Start + renaming.Replacement.Length)
            {
                return null;
            }

            start -= Growth(renaming);
        }

        return new(start, start + changed.Length);
    }

    private SqlRenaming WithAlias(SqlRenaming renaming, CheckedStatement statement)
    {
        var end = renaming.Span.End + _found.Where(each => each.Span.Start <= renaming.Span.Start).Sum(Growth);
        var namesColumn = renaming.Rename.Column is { } name && statement.Columns.Any(column =>
            column.Span.End == end && column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            && Regex.IsMatch(sql[renaming.Span.End..], @"^\s*(,|;|\z|--|/\*|FROM\b)", RegexOptions.IgnoreCase);
        var former = sql[renaming.Span.Start..renaming.Span.End];
        return namesColumn ? renaming with { Replacement = $"{renaming.Replacement} AS {former}" } : renaming;
    }
}
