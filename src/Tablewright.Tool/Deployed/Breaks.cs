using System.Text.RegularExpressions;
using Tablewright.Compiler;
using Tablewright.Compiler.Model;

namespace Tablewright.Tool.Deployed;

/// <summary>Compares the schema that a build was made with and the one that the migrations leave, as far as the build uses it.</summary>
internal sealed class Breaks
{
    private readonly SchemaUses _uses;
    private readonly Catalog _old;
    private readonly Catalog _new;

    public Breaks(DeployedBuild build, SchemaUses uses, SchemaCompilation migrated)
    {
        (_uses, _old, _new) = (uses, build.Catalog, migrated.Catalog);
        Doubts.AddRange(uses.Doubts);
        if (build.Source is null)
        {
            Doubts.Add("release 1.0 compiled this build, so names and nulls were compared, but not types, keys and routines");
        }

        foreach (var table in _old.Relations.Where(table => table.Kind != RelationKind.Partition || uses.Tables.ContainsKey(table.Name)))
        {
            Compare(table, uses.Tables.GetValueOrDefault(table.Name));
        }

        foreach (var statement in uses.Statements)
        {
            var error = statement.Check(migrated).Diagnostics.FirstOrDefault(found => found.Rule.IsError);
            Certain.AddRange(error is null ? [] : [$"the SQL of {statement.Place} would fail: {error.Message}"]);
        }

        CompareRoutines();
    }

    public List<string> Certain { get; } = [];

    public List<string> Doubts { get; } = [];

    private static bool CanBeNull(Column column) => column.IsNullable && !column.Type.ForbidsNull;

    private static bool IsReadOnly(Column column) => column.Generation is Generation.Always or Generation.Computed;

    private static bool IsRequired(Column column) =>
        !CanBeNull(column) && column is { Generation: Generation.None, Default: null, Type.HasDefault: false };

    private static IEnumerable<string> KeysOf(Relation table) => table.UniqueKeys.Append(table.PrimaryKey).OfType<UniqueKey>()
        .Select(key => string.Join(", ", key.Columns.Order(StringComparer.Ordinal)));

    /// <summary>Whether the new type is read and written as the old one was, and has room for its values.</summary>
    private static bool OnlyGrows(DataType old, DataType now) => (old.Name.Name, now.Name.Name, old.Modifiers, now.Modifiers) switch
    {
        ("varchar" or "character varying", "text", _, _) => true,
        var (from, to, _, _) when from != to => false,
        _ when old.Labels.Count > 0 => !old.Labels.Except(now.Labels).Any(),
        ("varchar" or "character varying", _, _, []) => true,
        ("varchar" or "character varying" or "varbinary", _, [var length], [var longer]) => longer >= length,
        ("numeric" or "decimal", _, [var digits, var scale], [var more, var newScale]) => more >= digits && scale == newScale,
        _ => false,
    };

    private void Compare(Relation old, TableUse? use)
    {
        var name = old.Name.Schema == _old.DefaultSchema ? old.Name.Name : old.Name.ToString();
        if (_new.Relations.FirstOrDefault(table => table.Name == old.Name) is not { } now)
        {
            var heir = _new.Relations.FirstOrDefault(table => table.FormerNames.Any(former => former.Name == old.Name.Name));
            Report(name, heir is null ? "is dropped" : $"is renamed to {heir.Name.Name}", use?.Place, old.Name.Name);
            return;
        }

        // In plain SQL a star names no column, and a string ends where a hole takes a table's class.
        var named = $@"([\s\S]*\b{Regex.Escape(old.Name.Name)}\b{(use is null ? "" : @"|\s*(from\s*)?$")})";
        var star = $@"\*{named}";
        foreach (var column in old.Columns)
        {
            var place = use?.Columns.GetValueOrDefault(column.Name);
            if (ChangeOf(column, now, isWritten: use?.Write is not null || place is null) is { } change)
            {
                Report($"{name}.{column.Name}", change, place, column.Name, star);
            }
        }

        var required = now.Columns.Where(column => IsRequired(column) && now.Kind == RelationKind.Table
            && !old.Columns.Any(known => IsRequired(known)
                && (known.Name == column.Name || column.FormerNames.Any(former => former.Name == known.Name))));
        foreach (var column in required)
        {
            Report($"{name}.{column.Name}", "needs a value in every insert", use?.Insert, word: null, $@"\binto\b{named}");
        }

        foreach (var key in KeysOf(old).Except(KeysOf(now)).Where(_ => use?.Insert is not null && _uses.Upsert is not null))
        {
            Doubts.Add($"{name} loses its key ({key}), which the upsert in {_uses.Upsert} may count on");
        }
    }

    private string? ChangeOf(Column old, Relation table, bool isWritten)
    {
        // Only PostgreSQL tells the names of columns apart by their case.
        var names = _new.DefaultSchema is null ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        if (table.Columns.FirstOrDefault(column => names.Equals(column.Name, old.Name)) is not { } now)
        {
            var heir = table.Columns.FirstOrDefault(column => column.FormerNames.Any(former => former.Name == old.Name));
            return heir is null ? "is dropped" : $"is renamed to {heir.Name}";
        }

        return ChangeOf(old.Type, now.Type) ?? (CanBeNull(old), CanBeNull(now)) switch
        {
            (false, true) => "may be null",
            (true, false) when isWritten => "takes no null any more",
            _ => isWritten && IsReadOnly(now) && !IsReadOnly(old) ? "cannot be written any more" : null,
        };
    }

    private string? ChangeOf(DataType old, DataType now)
    {
        if (old.Kind == TypeKind.Unknown)
        {
            return null;
        }

        if (old.Spelling != now.Spelling && !OnlyGrows(old, now))
        {
            return $"changes from {old.Spelling} to {now.Spelling}";
        }

        if (LabelsOf(_old, old).Except(LabelsOf(_new, now)).FirstOrDefault() is { } label)
        {
            return $"loses the label '{label}'";
        }

        return !FieldsOf(_old, old).SequenceEqual(FieldsOf(_new, now)) ? $"gets other fields in {old.Spelling}"
            : old.Element is { } element && now.Element is { } other ? ChangeOf(element, other)
            : null;
    }

    private static IEnumerable<string> LabelsOf(Catalog catalog, DataType type) =>
        catalog.Enums.Where(item => item.Name == type.Name).SelectMany(item => item.Labels).Select(label => label.Text);

    private static IEnumerable<(string, string)> FieldsOf(Catalog catalog, DataType type) => catalog.Composites
        .Where(item => item.Name == type.Name).SelectMany(item => item.Fields).Select(field => (field.Name, field.Type.Spelling));

    private void CompareRoutines()
    {
        static IEnumerable<(QualifiedName Name, string Form)> Callable(Catalog catalog) => catalog.Routines
            .Select(routine => (routine.Name, string.Join(
                ",", routine.Parameters.Select(item => $"{item.Mode} {item.Name} {item.Type.Spelling}").Append(routine.Returns.Spelling))))
            .Concat(catalog.Sequences.Where(sequence => !sequence.IsOwned).Select(sequence => (sequence.Name, "")));

        foreach (var name in Callable(_old).Except(Callable(_new)).Select(item => item.Name).Distinct())
        {
            if (_uses.Routine is { } place)
            {
                Doubts.Add($"{name} goes or changes, and {place} calls a routine or sequence that may be this one");
            }
            else
            {
                Report(name.ToString(), "goes or changes", place: null, name.Name);
            }
        }
    }

    /// <summary>Reports a change that is used at a place, or else one whose word or pattern is in a string that may be SQL.</summary>
    private void Report(string subject, string change, string? place, string? word, string? pattern = null)
    {
        if (place is not null)
        {
            Certain.Add($"{subject} {change} (used in {place})");
        }
        else if (_uses.PlainSql.Count > 0)
        {
            string?[] patterns = [word is null ? null : $@"(^|\W){Regex.Escape(word)}(\W|$)", pattern];
            var mention = new Regex(string.Join('|', patterns.OfType<string>()), RegexOptions.IgnoreCase | RegexOptions.NonBacktracking);
            if (_uses.Texts.Find(text => mention.IsMatch(text.Text)).Place is { } found)
            {
                Doubts.Add($"{subject} {change}, and a string in {found} may be SQL that uses it");
            }
        }
    }
}
