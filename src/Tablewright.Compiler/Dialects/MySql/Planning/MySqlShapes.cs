using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Printing;
using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Planning;

/// <summary>The keys and forms of MySQL's objects.</summary>
/// <param name="store">The objects.</param>
/// <param name="forms">Gives the forms of SQL.</param>
/// <param name="usualCollations">The collations that a dump names where a person has named none.</param>
internal sealed class MySqlShapes(ObjectStore store, NormalForm forms, HashSet<string> usualCollations) : Shapes(store)
{
    private static readonly HashSet<string> Defaults =
    [
        "engine innodb", "comment ''", "on delete no action", "on update no action", "on delete restrict",
        "on update restrict", "using btree", "visible", "not ignored", "enforced", "algorithm undefined", "sql security definer",
        "language sql", "not deterministic", "contains sql", "increment by 1", "increment 1", "start with 1", "start 1", "cache 1000",
        "nocycle", "no cycle", "nominvalue", "no minvalue", "minvalue 1", "nomaxvalue", "no maxvalue", "maxvalue 9223372036854775806",
    ];

    private readonly SqlSpeller _explicit = new(store, MySqlParser.Quote) { IsExplicit = true };

    /// <summary>The options of a table that do not take the word DEFAULT.</summary>
    public static HashSet<string> ResetByZero { get; } =
        Ascii.Words("key_block_size max_rows min_rows avg_row_length checksum delay_key_write");

    public MySqlWriter Writer => field ??= MySqlWriter.For(Store);

    /// <summary>The check in the definition of a column has no name, and is a part of that.</summary>
    public override bool Counts(DbObject item) => base.Counts(item) && item switch
    {
        ConstraintObject key => key.Name.Length > 0 && !Store.Relation(key.Table).IsTemporary,
        OpaqueObject => StatementsOf(item)[0].Id == item.Id,
        _ => item is not SchemaObject,
    };

    public override string KeyOf(DbObject item) => item switch
    {
        RelationObject => $"{item.Noun} {item.Name}",
        ConstraintObject key => $"{(key.HasIndex ? "index" : key.Noun)} {key.Name} on {Store.Relation(key.Table).Name}",
        _ => $"{item.Noun} {Ascii.ToLower(item.Name)}",
    };

    public override string FormOf(DbObject item) => Join(
        item switch
        {
            RelationObject { IsView: true } view => Join([.. view.View!.Columns.Select(name => name.Text), FormOf("", view.Definition!)]),
            RelationObject { Kind: ObjectKind.Table } table => TextOf(table),
            ConstraintObject key => FormOfKey(key),
            RoutineObject routine => FormOfRoutine(routine),
            TriggerObject trigger => Join(FormOfTrigger(trigger), $"number {PeersOf(trigger).FindIndex(peer => peer.Id == trigger.Id)}"),
            OpaqueObject => string.Join("; ", StatementsOf(item).Select(statement => CodeOf(Writer.Spell(statement.Definition!), "do"))),
            _ => null,
        },
        Sorted(OptionsOf(item.Options).Values));

    public override string FormOf(RelationObject relation, ColumnState column) => Join(
        column.Name,
        TypeOf(column),
        column.NotNull is null || column.IsComputed ? null : "not null",
        column.Expression is null ? null : column.IsComputed ? $"as {FormOfValue(column.Expression)}" : $"default {DefaultOf(column)}",
        column.IsIdentity ? "auto_increment" : null,
        column.IsHidden ? "invisible" : null,
        Sorted(OptionsOf(column.Options).Values),
        Sorted(Writer.ChecksOf(relation, column).Select(FormOf)),
        column.Comment is null ? null : $"comment {SqlSpeller.Literal(column.Comment)}");

    public string TypeOf(ColumnState column) => Join(
        MySqlWriter.TypeOf(column.Type), column.Type.Spelled.Spelling == "json" ? null : TextOf(column.CharacterSet, column.Collation));

    /// <summary>The character set and the collation that a table gives to new columns.</summary>
    public string TextOf(RelationObject table) =>
        TextOf(table.Options.ValueOf("charset") ?? TableEditor.DefaultCharacterSet, table.Options.ValueOf("collate"));

    /// <summary>The forms of the options that are not at their defaults, by their names. The next number is no part of a schema.</summary>
    public Dictionary<string, string> OptionsOf(IReadOnlyList<Option> options) => (
        from option in options.Apply(options)
        where option.Name is not ("charset" or "collate" or "auto_increment" or TableEditor.UnusedDefault)
        let words = forms.WordsOf(option.Sql!).Where(word => word != "=")
        let form = option.Name == "on update" ? OfTime(string.Join(" ", words)) : string.Join(" ", words).Replace(" engine innodb", "")
        where !Defaults.Contains(form) && option.Value != (ResetByZero.Contains(option.Name) ? "0" : "default")
        group form by option.Name).ToDictionary(same => same.Key, same => same.Last());

    /// <summary>The triggers that fire at the same moment as one, in their order.</summary>
    public List<TriggerObject> PeersOf(TriggerObject trigger)
    {
        IEnumerable<string> MomentOf(TriggerObject each) => forms.WordsOf(Writer.Spell(each.Definition!)).Take(2);
        return Store.DetailsOf<TriggerObject>(trigger.Owner).FindAll(other => MomentOf(other).SequenceEqual(MomentOf(trigger)));
    }

    public List<OpaqueObject> StatementsOf(DbObject item) => Store.Named<OpaqueObject>(item.Name);

    private static string OfTime(string form) =>
        Regex.Replace(form, @"\b(now|current_timestamp|localtime|localtimestamp)\b( \( (0 )?\))?", "now");

    private string TextOf(string? characterSet, string? collation)
    {
        static string? Modern(string? name) => name is null ? null : Regex.Replace(name, @"^utf8(?=_|$)", "utf8mb3");
        return Join(Modern(characterSet), Modern(collation) is { } name && !usualCollations.Contains(name) ? name : null);
    }

    private string FormOfValue(StoredSql sql) => FormOf("SELECT ", sql);

    private string FormOf(string start, StoredSql sql) => forms.OfStatement(start + _explicit.Spell(sql), value => value);

    /// <summary>The engine converts a constant to the type of its column.</summary>
    private string DefaultOf(ColumnState column)
    {
        var form = OfTime(forms.OfWords(Writer.Spell(column.Expression!)));
        var text = form switch { "true" => "1", "false" => "0", _ => Regex.Replace(form, @"^'(.*)'$|^(-) ", "$1$2") };
        var isNumeric = Regex.IsMatch(column.Type.Spelled.Name.Name, "int|decimal|float|double") && column.Type.Spelled.Labels.Count == 0;
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        if (!decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out var number))
        {
            return form is ['(', ..] ? FormOfValue(column.Expression!) : form;
        }

        var isText = column.CharacterSet is not null && column.Type.Spelled.Labels.Count == 0;
        return isNumeric ? number.ToString("0.############################", CultureInfo.InvariantCulture) : isText ? $"'{text}'" : form;
    }

    private string FormOfKey(ConstraintObject key)
    {
        string PartOf(KeyPart part) => Join([
            part.Expression is { } value ? FormOfValue(value) : Ascii.ToLower(Store.Relation(key.Table).Find(part.Column)?.Name ?? ""),
            .. forms.WordsOf(part.Suffix).Where(word => word != "asc")]);

        return Join(
            $"{key.Kind}",
            key.Condition is null ? DdlWriter.Parenthesized(key.Parts.Select(PartOf)) : FormOfValue(key.Condition),
            key.Target is NamedTarget target ? $"to {target.Table} ({Ascii.ToLower(string.Join(", ", target.Columns))})" : null);
    }

    private string FormOfRoutine(RoutineObject routine) => Join(
        $"{routine.Kind}",
        DdlWriter.Parenthesized(routine.Parameters.Select(parameter => Join(
            $"{parameter.Mode}",
            parameter.Name,
            MySqlWriter.TypeOf(parameter.Type),
            parameter.Default is { } value ? Writer.Spell(value.Sql) : null))),
        MySqlWriter.TypeOf(routine.Returns),
        NormalForm.OfCode(Writer.Spell(routine.Definition!)));

    private string FormOfTrigger(TriggerObject trigger) => CodeOf(Writer.Spell(trigger.Definition!), "row");

    /// <summary>The engine parses the clauses up to a keyword, and keeps the body after it as text.</summary>
    private string CodeOf(string sql, string keyword)
    {
        var end = forms.Parse(sql).Tokens.FirstOrDefault(token => token.Key == keyword).Span.End;
        return Join(forms.OfWords(sql[..end]).Replace("if not exists ", ""), NormalForm.OfCode(sql[end..]));
    }
}
