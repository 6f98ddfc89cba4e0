using System.Text;
using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>
/// The sources of the query being written and of those around it, outermost first. It gives each an alias, and checks each column
/// against them: that its source is there, can be seen, and has a row.
/// </summary>
internal sealed class SourceScope
{
    private readonly List<Entry> _entries = [];

    public Dialect Dialect { get; set; } = null!;

    public int Count => _entries.Count;

    /// <summary>The sources before this index are outside a derived table, on an engine where that cannot refer to them.</summary>
    public int FirstReachable { get; set; }

    // SQLite ignores the case of names.
    public static bool SameName(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    public bool Contains(SourceNode source) => _entries.Exists(other => other.Source == source);

    public string AliasAt(int index) => _entries[index].Alias;

    /// <summary>Brings the sources of a statement into scope, and returns the index of the first.</summary>
    public int Enter(JoinNode[] joins)
    {
        var start = _entries.Count;
        for (var i = 0; i < joins.Length; i++)
        {
            var source = joins[i].Source;
            for (var before = start; before < _entries.Count; before++)
            {
                if (_entries[before].Source == source)
                {
                    throw new InvalidQueryException(
                        $"'{source.Name}' is in the query twice. Give one of them another name with As(\"...\").");
                }
            }

            _entries.Add(new(source, FreeAlias(source)));
            MarkOptional(start, start + i, joins[i].Kind);
        }

        return start;
    }

    /// <summary>Brings a table into scope under its name in the schema, whatever alias it has.</summary>
    public void EnterUnaliased(TableNode table) => _entries.Add(new(table, table.TableName));

    public void Leave(int start) => _entries.RemoveRange(start, _entries.Count - start);

    /// <summary>Notes which sources may have no row once the one at the index has joined those before it.</summary>
    public void MarkOptional(int start, int index, JoinKind kind)
    {
        _entries[index].IsOptional = kind is JoinKind.Left or JoinKind.Full;
        for (var before = start; before < index; before++)
        {
            _entries[before].IsOptional |= kind is JoinKind.Right or JoinKind.Full;
        }
    }

    public void Hide(int start, int end, bool isHidden)
    {
        for (var i = start; i < end; i++)
        {
            _entries[i].IsHidden = isHidden;
        }
    }

    /// <summary>The place of the very same object. Failing that, another of the same table and alias stands for it.</summary>
    public int IndexOf(SourceNode source, int first = 0)
    {
        var alike = -1;
        for (var index = _entries.Count - 1; index >= first; index--)
        {
            var entry = _entries[index];
            if (!entry.IsHidden && entry.Source == source)
            {
                return index;
            }

            if (alike < 0 && !entry.IsHidden && entry.Source.Is(source))
            {
                alike = index;
            }
        }

        return alike;
    }

    /// <summary>The alias of a column's source, if the column may be used here.</summary>
    /// <param name="column">The column.</param>
    /// <param name="needsValue">Whether it is read as a type that has no null.</param>
    public string Resolve(ColumnNode column, bool needsValue)
    {
        var index = IndexOf(column.Source);
        if (index < 0)
        {
            throw OutOfScope(column);
        }

        if (index < FirstReachable)
        {
            Dialect.Require(
                Features.CorrelatedDerivedTables,
                $"way to refer to '{column}' from a derived table, or from a nested query that groups or combines rows",
                "Select the key in that query, and compare it outside.");
        }

        if (needsValue && !column.CanBeNull && _entries[index].IsOptional)
        {
            throw new InvalidQueryException(
                $"'{column}' can be NULL here, because an outer join may find no row of '{column.Source.Name}'. Select it with OrNull().");
        }

        return _entries[index].Alias;
    }

    /// <summary>The alias of a source whose rows are to be locked.</summary>
    public string ResolveLocked(SourceNode source) => IndexOf(source) is >= 0 and var index
        ? _entries[index].Alias
        : throw new InvalidQueryException($"'{source.Name}' is to be locked, but is not in FROM.");

    /// <summary>The wanted name, unless that is taken or too long for the engine.</summary>
    public string UnusedName(string wanted, Func<string, bool> isTaken) => Fits(wanted) && !isTaken(wanted)
        ? wanted
        : Enumerable.Range(1, int.MaxValue).Select(number => $"_t{number}").First(name => !isTaken(name));

    /// <summary>Its own name, unless that is too long or would hide another source.</summary>
    private string FreeAlias(SourceNode source)
    {
        var isFree = Fits(source.Name) && !SameName(source.Name, "excluded");
        for (var i = 0; isFree && i < _entries.Count; i++)
        {
            // MariaDB crashes on a common table that has one name in FROM and in a derived table beside it.
            var mayShadow = _entries[i].Source == source && !(source is DerivedNode && _entries[i].IsHidden);
            isFree = mayShadow || !SameName(_entries[i].Alias, source.Name);
        }

        return isFree ? source.Name : UnusedName("", IsAlias);
    }

    private bool IsAlias(string name) => _entries.Exists(other => SameName(other.Alias, name));

    private bool Fits(string name) => name.Length > 0 && Encoding.UTF8.GetByteCount(name) <= Dialect.MaxNameBytes;

    private InvalidQueryException OutOfScope(ColumnNode column) => new(_entries.Exists(other => other.Source.Is(column.Source))
        ? $"'{column}' is used where '{column.Source.Name}' cannot be seen. Join that table earlier, or use a lateral join."
        : $"'{column}' is used, but '{column.Source.Name}' is not in FROM. Add it with From or a join.");

    private sealed class Entry(SourceNode source, string alias)
    {
        public SourceNode Source { get; } = source;

        public string Alias { get; } = alias;

        /// <summary>It is on the side of an outer join that may have no row.</summary>
        public bool IsOptional { get; set; }

        /// <summary>It joins later than the part of FROM being written, or that part is not lateral.</summary>
        public bool IsHidden { get; set; }
    }
}
