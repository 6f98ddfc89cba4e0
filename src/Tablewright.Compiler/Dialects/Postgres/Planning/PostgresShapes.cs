using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

/// <summary>The keys and forms of PostgreSQL's objects.</summary>
internal sealed class PostgresShapes(ObjectStore store, PostgresNormalForm forms) : Shapes(store)
{
    private static readonly Regex IdleInSuffix = new(@"(?<=desc) nulls first|(?<!desc ?)\bnulls last|\basc\b|(public|pg_catalog) \. ");

    private static readonly Regex IdleInTrigger = new(
        @"\b(for (each )?statement|(?<=for )each|not deferrable|initially immediate|(?<=execute )(function|procedure)) ");

    private readonly SqlSpeller _explicit = new(store, Identifiers.Quote, hasSchemas: true)
    {
        SearchedSchema = SearchPath.DefaultSchema,
        IsExplicit = true,
    };

    public PostgresWriter Writer { get; } = new(store) { IsBrief = true };

    public PostgresOptions Options { get; } = new(store, forms);

    public override bool Counts(DbObject item) => base.Counts(item) && item switch
    {
        SchemaObject => item.Location.Path is not null || item.Id == PostgresWriter.FirstSchema,
        TypeObject type => type is not ({ Kind: TypeKind.Multirange } or { Kind: TypeKind.Extension, Definition: null, IsShell: false }),
        RoutineObject routine => !routine.Basis.IsAutomatic,
        RelationObject relation => !relation.IsAuxiliary && (relation.Owner is not { } owner || Counts(Store.Relation(owner.Relation))),
        ConstraintObject constraint => constraint.Parent == 0 && !IsInheritedCheck(constraint)
            && Store.Relation(constraint.Table) is { IsAuxiliary: false, IsTemporary: false },
        OpaqueObject opaque => StatementsOf(opaque)[0].Id == opaque.Id,
        _ => true,
    };

    public override string KeyOf(DbObject item) => item switch
    {
        SchemaObject or ExtensionObject => $"{item.Noun} {Identifiers.Quote(item.Name)}",
        TypeObject or RelationObject { Kind: ObjectKind.Type } => $"type {Writer.NameOf(item)}",
        RelationObject => $"{item.Noun} {Writer.NameOf(item)}",
        ConstraintObject key => $"{(key.IsIndexOnly ? "index" : "constraint")} {item.Name} on {Writer.NameOf(key.Table)}",
        CastObject cast => $"CAST ({Writer.TypeOf(cast.Source)} AS {Writer.TypeOf(cast.Target)})",
        DetailObject { Owner: not 0 } detail => $"{item.Noun} {item.Name} on {Writer.NameOf(detail.Owner)}",
        OpaqueObject => $"{item.Noun} {item.Name}",
        _ => Writer.ReferenceTo(item),
    };

    public override string FormOf(DbObject item) => item switch
    {
        RelationObject { IsView: true } view => Join(
            FormOf("", view.Definition!), view.Options.Clause("recursive"), string.Join(", ", view.Columns.Select(column => column.Name))),
        RelationObject { Kind: ObjectKind.Sequence } sequence => sequence.IsIdentity ? "of an identity" : "",
        RelationObject { Kind: ObjectKind.Table } table => Join(StructureOf(table), PlaceOf(table)),
        RelationObject => "composite",
        TypeObject type => Join(StructureOf(type), string.Join(", ", type.Labels.Select(label => SqlSpeller.Literal(label.Text)))),
        ConstraintObject constraint => FormOf(constraint),
        RoutineObject routine => FormOf(routine),
        TriggerObject trigger => FormOf(trigger),
        PolicyObject policy => Join(
            Sorted(Options.Of(item).Values), $"using {FormOfValue(policy.Using)}", $"check {FormOfValue(policy.Check)}"),
        DomainCheckObject => FormOfValue(item.Definition, ((TypeObject)Store.Find(((DetailObject)item).Owner)!).Base),
        OpaqueObject opaque => string.Join("; ", StatementsOf(opaque).Select(statement => WordsOf(statement.Definition))),
        _ => WordsOf(item.Definition),
    };

    public override string FormOf(RelationObject relation, ColumnState column) => Join(
        TypeOf(column),
        column.NotNull is null ? null : column.NotNull.IsUnchecked ? "not null not valid" : "not null",
        column.IsIdentity ? $"identity {column.Generation}" : FillingOf(column),
        Sorted(Options.Of(column.Options, "generated").Values),
        column.Comment is null ? null : $"comment {SqlSpeller.Literal(column.Comment)}");

    public override string SettingsOf(DbObject item) => Join(
        item switch
        {
            ExtensionObject => $"in {Store.SchemaNameOf(item)}",
            RelationObject { Kind: ObjectKind.Sequence } sequence => $"owned by {OwnerOf(sequence)}",
            TypeObject { Kind: TypeKind.Domain } domain => Join(domain.NotNullName is null ? null : "not null", DefaultOf(domain)),
            _ => null,
        },
        item is PolicyObject or RoutineObject ? null : Sorted(Options.Of(item).Values),
        CommentOf(item) is { } comment ? $"comment {SqlSpeller.Literal(comment)}" : null);

    /// <summary>A dump repeats the comments that the engine has made by itself.</summary>
    public static string? CommentOf(DbObject item) =>
        item is ExtensionObject or SchemaObject { Comment: "standard public schema" } ? null : item.Comment;

    /// <summary>What no ALTER can change in a table.</summary>
    public string StructureOf(RelationObject table) =>
        Join(table.Options.Clause("server"), table.PartitionKey is null ? null : $"partition by {WordsOf(table.PartitionKey)}");

    /// <summary>The same for a type.</summary>
    public string StructureOf(TypeObject type)
    {
        var settings = WordsOf(type.Definition).Split(',').Select(setting => setting.Trim(' ', '(', ')'))
            .Where(setting => setting.Split(' ')[0] is not ("subtype" or "multirange_type_name"));
        var multirange = Store.DependentsOf<TypeObject>(type.Id, other => other.Kind == TypeKind.Multirange).FirstOrDefault();
        return Join(
            $"{type.Kind}", Writer.TypeOf(type.Base), forms.OfWords(type.Options.Clause("collate")), Sorted(settings), multirange?.Name);
    }

    /// <summary>The parents of a table, and the bounds of a partition, whose values a dump quotes.</summary>
    public string PlaceOf(RelationObject table) =>
        Join(string.Join(", ", table.Parents.Select(Writer.NameOf)), Regex.Replace(WordsOf(table.PartitionBounds), @"'(\d+)'", "$1"));

    public string TypeOf(ColumnState column)
    {
        var collation = forms.OfWords(column.Collation).Replace("pg_catalog . ", "");
        return Join(Writer.TypeOf(column.Type), collation is "default" ? null : collation);
    }

    /// <summary>The default of a column, or how it is computed.</summary>
    public string FillingOf(ColumnState column) => column switch
    {
        { IsComputed: true } => $"as {FormOfComputation(column.Expression!)} {column.Options.Clause("generated") ?? "VIRTUAL"}",
        { IsIdentity: false, Default: { } value } => FormOfDefault(value, column.Type),
        _ => "",
    };

    public string DefaultOf(TypeObject domain) => domain.Default is null ? "" : FormOfDefault(domain.Default, domain.Base);

    /// <summary>The column that owns a sequence, as OWNED BY takes it.</summary>
    public string OwnerOf(RelationObject sequence) => sequence.Owner is var (table, number)
        ? $"{Writer.NameOf(table)}.{Identifiers.Quote(Store.Relation(table).Find(number)!.Name)}"
        : "NONE";

    /// <summary>The CREATE and the ALTERs of an object that is known only by name.</summary>
    public List<OpaqueObject> StatementsOf(OpaqueObject item) =>
        Store.Named<OpaqueObject>(item.Name).FindAll(other => other.Kind == item.Kind && other.Owner == item.Owner);

    protected override IEnumerable<DbObject> NamesakesOf(DbObject item) => item switch
    {
        CastObject => Store.All.OfType<CastObject>(),
        ConstraintObject => base.NamesakesOf(item).Where(Counts),
        _ => base.NamesakesOf(item),
    };

    protected override bool HasOwnColumns(RelationObject relation) => relation.Kind != ObjectKind.Sequence;

    private bool IsInheritedCheck(ConstraintObject check)
    {
        static bool IsPassedOn(ConstraintObject above) => above.Kind == ConstraintKind.Check && above.Options.Clause("inherit") is null;
        bool IsIn(int table) =>
            Store.NamedIn<ConstraintObject>(table, check.Name).Exists(IsPassedOn) || Store.Relation(table).Parents.Any(IsIn);
        return check.Kind == ConstraintKind.Check && Store.Relation(check.Table).Parents.Any(IsIn);
    }

    private string WordsOf(StoredSql? sql) => sql is null ? "" : forms.OfWords(Writer.Spell(sql))
        .Replace("public . ", "").Replace("pg_catalog . ", "").Replace("if not exists ", "").Replace("create or replace", "create");

    private string FormOfValue(StoredSql? sql, TypeRef type = default) => sql is null ? "" : FormOf("SELECT ", sql, type);

    /// <summary>Its columns get no table, since an inherited computation still names those of the parent.</summary>
    private string FormOfComputation(StoredSql sql) => FormOfValue(sql with
    {
        Mentions = [.. sql.Mentions.Select(each => each is ColumnMention named ? named with { Role = ColumnRole.Qualified } : each)],
    });

    private string FormOf(string start, StoredSql sql, TypeRef type = default)
    {
        string? NameOf(TypeRef used) => Store.Find(used.Id)?.Name;
        var columns = sql.Columns.Select(id => (Store.Find(id.Relation) as RelationObject)?.Find(id.Number)).NotNull()
            .ToLookup(column => column.Name, column => NameOf(column.Type) ?? "");
        var enums = sql.Mentions.OfType<LabelLiteral>().Select(label => Store.Find(label.Type)?.Name);

        // The name of a sequence in a string may have its schema too.
        var sequences = sql.Mentions.OfType<RelationLiteral>().Select(literal => Store.Find(literal.Id)).NotNull()
            .Select(item => $"public.{Identifiers.Quote(item.Name)}");
        var types = columns.SelectMany(same => same).Concat(enums).Concat(sequences).Append(NameOf(type)).NotNull().Distinct();
        return forms.OfStatement(start + _explicit.Spell(sql), columns, [.. types]);
    }

    private string FormOfDefault(StoredSql value, TypeRef type)
    {
        // The engine reads a string as the column's type at once, and prints a number or a truth without quotes.
        var text = Writer.Spell(value).Trim('\'');
        text = type.Is("bool") ? text switch { "t" or "1" => "true", "f" or "0" => "false", _ => text } : text;
        var isBare = value.LiteralType == type.Plain && (
            (type.Is("int4") && Ascii.ToInteger(text) is not null) || (type.Is("numeric") && Regex.IsMatch(text, @"^\d+\.\d+$"))
            || (type.Is("bool") && text is "true" or "false"));
        var sql = isBare ? StoredSql.Of(text) : value;
        if (value.LiteralType is { } readAs && readAs != type.Plain && readAs != Conversions.BaseOf(Store, type).Plain)
        {
            // It is still of the type that its column had.
            sql = StoredSql.Of($"{Writer.Spell(value)}::{Writer.TypeOf(readAs)}");
        }

        return $"default {FormOfValue(sql, type)}";
    }

    private string FormOf(ConstraintObject constraint)
    {
        string ColumnsOf(int table, IEnumerable<int> numbers) =>
            DdlWriter.Parenthesized(numbers.Select(number => Store.Relation(table).Find(number)?.Name ?? ""));
        string PartOf(KeyPart part) => Join(
            part.Expression is null ? ColumnsOf(constraint.Table, [part.Column]) : FormOfValue(part.Expression),
            IdleInSuffix.Replace(forms.OfWords(part.Suffix), "").Trim());

        return Join(
            $"{constraint.Kind}",
            constraint.Kind == ConstraintKind.Check ? null : string.Join(", ", constraint.Parts.Select(PartOf)),
            constraint.OtherColumns.Count == 0 ? null : ColumnsOf(constraint.Table, constraint.OtherColumns),
            constraint.Target is BoundTarget target ? $"to {Writer.NameOf(target.Table)} {ColumnsOf(target.Table, target.Columns)}" : null,
            FormOfValue(constraint.Condition),
            Sorted(Options.Of(constraint.Options, PostgresOptions.Marks).Values));
    }

    private string FormOf(RoutineObject routine)
    {
        var parameters = routine.Parameters.Select(parameter => Join(
            $"{parameter.Mode}", parameter.Name, Writer.TypeOf(parameter.Type), FormOfValue(parameter.Default?.Sql, parameter.Type)));
        var code = routine.Body switch
        {
            { Language: "sql" or "plpgsql" } body => NormalForm.OfCode(body.Source[body.Span]),
            { Language: not ("c" or "internal") } body => body.Source[body.Span].Replace("\r\n", "\n"),
            _ => WordsOf(routine.Definition),
        };
        return Join($"{routine.Kind}", DdlWriter.Parenthesized(parameters), ResultOf(routine), Sorted(Options.Of(routine).Values), code);
    }

    /// <summary>What CREATE OR REPLACE cannot change in a routine.</summary>
    public string ResultOf(RoutineObject routine) => Join(
        routine.ReturnsSet ? "setof" : null,
        Writer.TypeOf(routine.Returns),
        string.Join(", ", routine.Parameters.Where(item => item.IsOutput).Select(item => $"{item.Name} {Writer.TypeOf(item.Type)}")));

    /// <summary>The events of a trigger may come in any order, and some of its words say nothing.</summary>
    private string FormOf(TriggerObject trigger)
    {
        var form = FormOf("CREATE TRIGGER t ", trigger.Definition!);
        var match = Regex.Match(form, "^create trigger t (before|after|instead of) (.*?) on (.*)$", RegexOptions.Singleline);
        var rest = IdleInTrigger.Replace(match.Groups[3].Value, "");
        var events = match.Groups[2].Value.Split([" or "], StringSplitOptions.None);
        return match.Success ? Join(trigger.ConstraintName, match.Groups[1].Value, Sorted(events), rest) : form;
    }
}
