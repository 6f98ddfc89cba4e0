using System.Text;
using Tablewright.Tree;

namespace Tablewright.Rendering;

// Which sources a column can belong to, under which aliases, and which of them may have no row.
internal sealed partial class SqlWriter
{
    /// <summary>The sources of the query being written and of those around it, outermost first.</summary>
    private List<InScope> _scope = [];

    private Level _level;

    /// <summary>The sources before this index are outside a derived table, on an engine where that cannot refer to them.</summary>
    private int _firstReachable;

    /// <summary>The table being written, where its subqueries can read only a copy of it.</summary>
    private TableNode? _copied;

    /// <summary>Before a statement is written: whether it is inside another, whose sources it may refer to.</summary>
    public bool IsInSubquery => _scope.Count > 0;

    public bool IsInScope(SourceNode source) => _scope.Exists(other => other.Source == source);

    // SQLite ignores the case of names.
    private static bool SameName(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    /// <summary>Brings the sources of a statement into scope, and returns the index of the first.</summary>
    private int Enter(JoinNode[] joins)
    {
        var start = _scope.Count;
        for (var i = 0; i < joins.Length; i++)
        {
            var source = joins[i].Source;
            for (var before = start; before < _scope.Count; before++)
            {
                if (_scope[before].Source == source)
                {
                    throw new InvalidQueryException(
                        $"'{source.Name}' is in the query twice. Give one of them another name with As(\"...\").");
                }
            }

            _scope.Add(new(source, AliasFor(source)));
            MarkOptional(start, start + i, joins[i].Kind);
        }

        return start;
    }

    /// <summary>Notes which sources may have no row once the one at the index has joined those before it.</summary>
    private void MarkOptional(int start, int index, JoinKind kind)
    {
        _scope[index].IsOptional = kind is JoinKind.Left or JoinKind.Full;
        for (var before = start; before < index; before++)
        {
            _scope[before].IsOptional |= kind is JoinKind.Right or JoinKind.Full;
        }
    }

    private void Leave(int start) => _scope.RemoveRange(start, _scope.Count - start);

    /// <summary>Its own name, unless that is too long or would hide another source.</summary>
    private string AliasFor(SourceNode source)
    {
        var isFree = Fits(source.Name) && !SameName(source.Name, "excluded");
        for (var i = 0; isFree && i < _scope.Count; i++)
        {
            isFree = !SameName(_scope[i].Alias, source.Name) || _scope[i].Source == source;
        }

        return isFree ? source.Name : UnusedName("", IsAlias);
    }

    private bool IsAlias(string name) => _scope.Exists(other => SameName(other.Alias, name));

    private bool Fits(string name) => name.Length > 0 && Encoding.UTF8.GetByteCount(name) <= Dialect.MaxNameBytes;

    private string UnusedName(string wanted, Func<string, bool> isTaken) =>
        Fits(wanted) && !isTaken(wanted)
            ? wanted
            : Enumerable.Range(1, int.MaxValue).Select(number => $"_t{number}").First(name => !isTaken(name));

    /// <summary>The place of the very same object. Failing that, another of the same table and alias stands for it.</summary>
    private int IndexInScope(SourceNode source, int first = 0)
    {
        var alike = -1;
        for (var index = _scope.Count - 1; index >= first; index--)
        {
            if (!_scope[index].IsHidden && _scope[index].Source == source)
            {
                return index;
            }

            alike = alike < 0 && !_scope[index].IsHidden && _scope[index].Source.Is(source) ? index : alike;
        }

        return alike;
    }

    private void Hide(int start, int end, bool isHidden)
    {
        for (var i = start; i < end; i++)
        {
            _scope[i].IsHidden = isHidden;
        }
    }

    private void WriteColumn(ColumnNode column)
    {
        var index = IndexInScope(column.Source);
        if (index < 0)
        {
            throw OutOfScope(column);
        }

        if (index < _firstReachable)
        {
            Dialect.Require(
                Features.CorrelatedDerivedTables,
                $"way to refer to '{column}' from a derived table, or from a nested query that groups or combines rows",
                "Select the key in that query, and compare it outside.");
        }

        if (_level.NeedsValue && !column.CanBeNull && _scope[index].IsOptional)
        {
            throw new InvalidQueryException(
                $"'{column}' can be NULL here, because an outer join may find no row of '{column.Source.Name}'. Select it with OrNull().");
        }

        if (_level.BareTable is not { } bare || !column.Source.Is(bare))
        {
            WriteName(_scope[index].Alias).Write(".");
        }

        WriteName(column is TypedColumnNode typed ? NameOf(typed) : column.Name);
    }

    private InvalidQueryException OutOfScope(ColumnNode column) => new(_scope.Exists(other => other.Source.Is(column.Source))
        ? $"'{column}' is used where '{column.Source.Name}' cannot be seen. Join that table earlier, or use a lateral join."
        : $"'{column}' is used, but '{column.Source.Name}' is not in FROM. Add it with From or a join.");

    private void WriteFrom(JoinNode[] joins, int start)
    {
        var end = start + joins.Length;
        Hide(start, end, isHidden: true);
        for (var i = 0; i < joins.Length; i++)
        {
            var (source, kind, on, isLateral) = joins[i];
            Write(i == 0 ? "" : kind switch
            {
                JoinKind.Inner => " JOIN ",
                JoinKind.Left => " LEFT JOIN ",
                JoinKind.Right => " RIGHT JOIN ",
                JoinKind.Full => " FULL JOIN ",
                _ => " CROSS JOIN ",
            });
            if (kind == JoinKind.Full)
            {
                Dialect.Require(Features.FullJoin, "FULL JOIN", "Combine a LeftJoin and a RightJoin with Union.");
            }

            if (isLateral)
            {
                Dialect.Require(Features.Lateral, "lateral joins", "Use a correlated subquery or Nested.");
                Write("LATERAL ");
            }

            Hide(start, start + i, isHidden: !isLateral && source is not TableFunctionNode);
            if (source is TableNode table && table.TableName == _copied?.TableName)
            {
                Dialect.WriteCopy(this, table);
                Write(" AS ").WriteName(_scope[start + i].Alias);
            }
            else
            {
                WriteSource(source, _scope[start + i].Alias);
            }

            Hide(start, start + i + 1, isHidden: false);

            // A join's own condition sees the rows before any are added for those without a match.
            _scope[start + i].IsOptional = false;
            WriteClause(" ON ", on);
            MarkOptional(start, start + i, kind);
        }
    }

    private void WriteSource(SourceNode source, string alias)
    {
        var name = (source as TableNode)?.TableName;
        switch (source)
        {
            case TableNode { Dialect: { } other } when !Dialect.Name.StartsWith(other, StringComparison.OrdinalIgnoreCase):
                throw new InvalidQueryException($"'{name}' belongs to a schema for {other}, and this database is {Dialect.Name}.");
            case TableNode table:
                WriteName(table.Schema, table.TableName);
                if (table.Schema is null)
                {
                    _tablesWithoutSchema.Add(table.TableName);
                }

                break;
            case DerivedNode { IsCommon: true } common when _defersCommonTables:
                WriteInPlace(common);
                break;
            case DerivedNode { IsCommon: true } common:
                WriteName(name = NameOfCommon(common));
                break;
            case DerivedNode derived:
                var reachable = _firstReachable;
                _firstReachable = _scope.Count;
                var use = derived.IsWrapper && _level.TakesNulls ? FieldUse.NamedAndTested : FieldUse.Named;
                Write("(").WriteStatement(BodyOf(derived), use).Write(")");
                _firstReachable = reachable;
                break;
            case TableFunctionNode function:
                WriteLoosely(function.Call).Write(" AS ").WriteName(alias);
                Write(" (").WriteList(function.Columns, static (sql, column) => sql.WriteName(column)).Write(")");
                return;
        }

        if (name != alias)
        {
            Write(" AS ").WriteName(alias);
        }
    }

    private sealed class InScope(SourceNode source, string alias)
    {
        public SourceNode Source { get; } = source;

        public string Alias { get; } = alias;

        /// <summary>It is on the side of an outer join that may have no row.</summary>
        public bool IsOptional { get; set; }

        /// <summary>It joins later than the part of FROM being written, or that part is not lateral.</summary>
        public bool IsHidden { get; set; }
    }

    /// <summary>What holds for the expressions of the statement being written, but not for its subqueries.</summary>
    private record struct Level
    {
        /// <summary>The expression is read as a type that has no null.</summary>
        public bool NeedsValue { get; set; }

        /// <summary>The statement's columns go to an expression, to which NULL is a value like any other.</summary>
        public bool TakesNulls { get; set; }

        /// <summary>Values go in the text, as the condition of a partial index needs.</summary>
        public bool WritesLiterals { get; set; }

        /// <summary>The query, if it has keys that its other expressions must repeat exactly.</summary>
        public SelectNode? Keyed { get; set; }

        /// <summary>The table whose columns cannot be qualified.</summary>
        public TableNode? BareTable { get; set; }

        /// <summary>The table of an upsert, whose excluded row can be read.</summary>
        public TableNode? Upserted { get; set; }
    }
}
