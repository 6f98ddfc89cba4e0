using Tablewright.Tree;
using static Tablewright.Rendering.SourceScope;

namespace Tablewright.Rendering;

// The WITH clause, which gathers the common tables wherever in the statement they are read.
internal sealed partial class SqlWriter
{
    private List<(DerivedNode Table, string Name)>? _commonTables;
    private List<string>? _commonDefinitions;

    /// <summary>The statement cannot start with WITH, so each common table is defined where it is read.</summary>
    private bool _defersCommonTables;

    private void InsertWith(int position)
    {
        if (_commonDefinitions is { } definitions)
        {
            var keyword = _commonTables!.Exists(common => common.Table.IsRecursive) ? "WITH RECURSIVE" : "WITH";
            _text.Insert(position, $"{keyword} {string.Join(", ", definitions)} ");
        }
    }

    /// <summary>Writes a common table as a derived one with a WITH clause of its own.</summary>
    private void WriteInPlace(DerivedNode table)
    {
        var start = Write("(")._text.Length;
        var outer = (_commonTables, _commonDefinitions);
        (_commonTables, _commonDefinitions, _defersCommonTables) = (null, null, false);

        // No name in this clause may hide a table that it reads.
        _tablesWithoutSchema.AddRange(NodeWalk.Within(table).OfType<TableNode>().Select(read => read.TableName));
        Write("SELECT * FROM ").WriteName(NameOfCommon(table)).Write(")").InsertWith(start);
        ((_commonTables, _commonDefinitions), _defersCommonTables) = (outer, true);
    }

    /// <summary>Writes an expression whose common tables are defined where they are read.</summary>
    public void WriteSelfContained(Node value)
    {
        var defers = _defersCommonTables;
        _defersCommonTables = true;
        Write(value);
        _defersCommonTables = defers;
    }

    private bool HidesTable((DerivedNode Table, string Name) common) =>
        _tablesWithoutSchema.Exists(name => SameName(name, common.Name));

    /// <summary>The name of a common table, whose definition joins the one WITH clause when it is first asked for.</summary>
    private string NameOfCommon(DerivedNode table)
    {
        _commonTables ??= [];
        if (_commonTables.Find(common => common.Table == table).Name is { } known)
        {
            return known;
        }

        var name = _scope.UnusedName(
            table.Name, taken => HidesTable((table, taken)) || _commonTables.Exists(common => SameName(common.Name, taken)));
        _commonTables.Add((table, name));
        var outer = (_text, _scope, _level);
        (_text, _scope, _level) = (new(), new() { Dialect = Dialect }, default);
        var columns = Enumerable.Range(0, table.Fields.Count + _typedColumns.Of(table).Count).Select(i => DerivedNode.ColumnName(i));
        WriteName(name).Write(" (").Write(string.Join(", ", columns));
        QueryChecks.CheckCommonTable(table, Dialect);
        Write(") AS (").WriteStatement(_typedColumns.BodyOf(table), FieldUse.Inner).Write(")");
        (_commonDefinitions ??= []).Add(_text.ToString());
        (_text, _scope, _level) = outer;
        return name;
    }
}
