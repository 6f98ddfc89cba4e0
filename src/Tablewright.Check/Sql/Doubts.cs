using System.Text.RegularExpressions;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>Looks for a reason why a statement may be right although the binder has found a fault in it.</summary>
internal sealed class Doubts(CheckedProject project, SqlCall call, CheckedSchema schema, BoundStatement bound)
{
    /// <summary>The tables in which migration tools keep their history, and which no schema file has.</summary>
    private static readonly HashSet<string> HistoryTables = Ascii.Words("""
        __efmigrationshistory __migrationhistory schemaversions versioninfo changelog flyway_schema_history schema_version schema_migrations
        databasechangelog databasechangeloglock _sqlx_migrations _prisma_migrations goose_db_version scriptsrun tablewright_migrations
        """);

    /// <summary>The tables in which SQLite keeps a full-text index or an R-tree, and the ranges of numbers that MariaDB offers.</summary>
    private static readonly Regex ShadowTable = new("^(.+)_(data|idx|content|docsize|config|segments|segdir|stat|node|parent|rowid)$"),
        SequenceTable = new(@"^seq_\d+_to_\d+");

    /// <summary>The names of classes that are migrations, rather than have to do with some.</summary>
    private static readonly Regex Migration = new(@"(Migrations?|MigrationBase|Migrator|Upgrader|MigrationAttribute)$|Migration[\d_]");

    private readonly SchemaRule _rule = bound.Fault!.Rule;
    private readonly int _index = bound.FaultIndex;

    private IReadOnlyList<Token> Tokens => bound.Sent.Tokens;

    /// <summary>The last part of the name that the fault is about.</summary>
    private string Name => bound.Checked.Missing?.Name ?? (_index < 0 ? "" : Tokens[IsQualifier ? _index + 2 : _index].Value);

    /// <summary>The schema that is written before the missing table or function, if one is.</summary>
    private string? Owner => IsQualified ? Tokens[_index - 2].Value
        : IsQualifier && (_rule != QueryRules.UnknownTable || bound.Sent.NamesTable(_index)) ? Tokens[_index].Value
        : null;

    private bool IsQualified => _index > 1 && Tokens[_index - 1].Key == ".";

    private bool IsQualifier => _index >= 0 && _index < Tokens.Count - 1 && Tokens[_index + 1].Key == ".";

    /// <summary>If so, nothing reads the columns of its star.</summary>
    private bool HasOneSelect => Tokens.Count(token => token.Key == "select") == 1 && (IsQualified || !bound.Sent.Holes.MayAddColumns);

    private bool LacksObject => _rule == QueryRules.UnknownTable || _rule == QueryRules.UnknownObject;

    private bool LacksColumn => _rule == QueryRules.UnknownColumn && bound.Checked.Missing is not null;

    /// <summary>The reason, or null if the fault is certain.</summary>
    /// <param name="isRenamed">Whether the fault is a name that a migration has changed.</param>
    public string? Find(bool isRenamed) => InText(isRenamed) ?? InSchema(isRenamed) ?? InProgram(isRenamed);

    private string? InText(bool isRenamed)
    {
        var (sent, span) = (bound.Sent, bound.FaultSpan);
        if (sent.IsTemplate)
        {
            return "it has a placeholder that is filled in later";
        }

        if (!bound.IsPartial)
        {
            return null;
        }

        var isCertain = LacksColumn
            ? isRenamed || IsWrittenColumn() || (bound.LacksStar ? HasOneSelect : IsQualified || !sent.Holes.MayAddColumns)
            : _rule == QueryRules.UnknownTable && !IsQualifier && !sent.Holes.MayAddTables;
        return isCertain && !sent.Text.HasHole(span) && !sent.Text.IsBeforeHole(span.End) ? null : "a part of it is known only at run time";
    }

    /// <summary>Whether the name is that of a column which an insert or an update fills.</summary>
    private bool IsWrittenColumn() => StandIns.ClauseOf(Tokens, _index) is var clause
        && ((clause == "" && Tokens[0].Key is "insert" or "replace") || (clause == "set" && Tokens[_index + 1].Key == "="));

    private string? InSchema(bool isRenamed)
    {
        if (schema.Errors.Count > 0 && _rule != QueryRules.Syntax)
        {
            return "the schema has errors";
        }

        if (isRenamed || !(LacksObject || LacksColumn))
        {
            return null;
        }

        return schema.UnfollowedFiles.Any(file => MayMake(file, Name))
            ? $"a statement of the schema whose effect is not known may make '{Name}'"
            : LacksObject ? AboutObject() : null;
    }

    private string? AboutObject()
    {
        if (Owner is { } owner && !schema.Names.Any(name => Ascii.IgnoreCase.Equals(name.Schema ?? "", owner)))
        {
            return $"the schema files have nothing in '{owner}'";
        }

        if (Owner is null && schema.Names.Where(each => Ascii.IgnoreCase.Equals(each.Name, Name)).Distinct().Count() > 1)
        {
            return $"several schemas have '{Name}', and the search path is not known";
        }

        var isShadow = ShadowTable.Match(Name) is { Success: true } shadow && schema.Names.Any(each => each.Name == shadow.Groups[1].Value);
        if (schema.Dialect == Engines.Sqlite ? isShadow : schema.Dialect == Engines.MySql && SequenceTable.IsMatch(Name))
        {
            return $"the engine makes '{Name}'";
        }

        return HistoryTables.Contains(Ascii.ToLower(Name)) ? $"'{Name}' belongs to a migration tool"
            : schema.MayMakeElsewhere(Name) ? $"'{Name}' is made by a routine, or by a file that is not part of the schema"
            : null;
    }

    /// <summary>Dynamic SQL may put a name together, as for a partition.</summary>
    private bool MayMake(string file, string name) =>
        OwnCode.HasWord(file, name) || (LacksObject && name.LastIndexOf('_') is > 0 and var end && file.Contains(name[..(end + 1)] + "%"));

    private string? InProgram(bool isRenamed)
    {
        if (IsInMigration())
        {
            return "a migration runs on an earlier schema";
        }

        if (_rule == QueryRules.UnknownTable && !isRenamed && project.Code.MayHaveEntity(Name))
        {
            return $"EF Core may make '{Name}'";
        }

        if (bound.Checked.Missing is not null
            && Regex.IsMatch(call.Site.Root().Syntax.ToString(), "table_info|information_schema", OwnCode.AnyCase))
        {
            return "the code around it asks the database what it has";
        }

        if (project.MayUseOtherEngine(call) && !LacksColumn && !isRenamed)
        {
            return "the project uses another engine too, and the connection's type does not tell which is meant";
        }

        if (_rule == QueryRules.Syntax
            && (call.Library == Library.AdoNet ? project.Code.Has("CommandText +=") : call.Library == Library.Wrapper)
            && (_index < 0 || _index >= Tokens.Count - 1))
        {
            return "its end may be added later";
        }

        var names = LacksObject || LacksColumn ? [Name] : bound.Checked.Names.Select(use => use.Table.Name).Distinct();
        var defined = names.FirstOrDefault(project.Code.MayDefine);
        if (defined is not null && (!LacksColumn || bound.Checked.Names.Any(use => project.Code.MayDefine(use.Table.Name))))
        {
            return $"the program may make or change '{defined}' itself";
        }

        var mayBeExtension = _rule == QueryRules.UnknownObject || (_rule == QueryRules.UnknownTable && Tokens[_index + 1].Key == "(");
        return mayBeExtension && schema.Dialect == Engines.Sqlite && project.Code.Has("LoadExtension") ? "it may use an extension" : null;
    }

    private bool IsInMigration()
    {
        var type = call.Site.SemanticModel?.GetEnclosingSymbol(call.Site.Syntax.SpanStart)?.ContainingType;
        var marks =
            type?.SelfAndBases().Concat(type.AllInterfaces).Concat(type.GetAttributes().Select(each => each.AttributeClass).NotNull());
        return marks?.Any(mark => Migration.IsMatch(mark.Name) || mark.Namespace().StartsWith("DbUp", StringComparison.Ordinal)) is true;
    }
}
