using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Project;

/// <summary>A schema that strings are checked against.</summary>
/// <param name="Source">Its objects and renames.</param>
internal sealed record CheckedSchema(SchemaSource Source)
{
    private const int MostAnswers = 20_000;

    private readonly ConcurrentDictionary<(string, int, string, EquatableArray<GivenType>), CheckedStatement> _answers = new();
    private readonly Lazy<IReadOnlyList<string>> _definitions = new(() => Source.Compilation.ToDdl());

    public IReadOnlyList<SchemaDiagnostic> Errors { get; init; } = [];

    /// <summary>The texts of its files that have a statement whose effect is not known.</summary>
    public IReadOnlyList<string> UnfollowedFiles { get; init; } = [];

    /// <summary>The texts of the project's SQL files that are not part of it, which are read when first needed.</summary>
    public Lazy<List<string>> OtherFiles { get; init; } = new(() => []);

    public string Dialect => Source.Dialect;

    public Catalog Catalog => Source.Compilation.Catalog;

    /// <summary>Asks the binder. A schema outlasts a compilation and few strings change, so the answers are kept.</summary>
    /// <param name="written">The text that the statement is made from, which the places in the answer refer to.</param>
    /// <param name="start">Where it starts there.</param>
    /// <param name="source">The statement.</param>
    /// <param name="types">The types of its parameters.</param>
    /// <param name="cancellationToken">Stops the binder.</param>
    public CheckedStatement Check(
        string written, int start, SourceText source, IReadOnlyList<GivenType> types, CancellationToken cancellationToken)
    {
        if (_answers.Count > MostAnswers)
        {
            _answers.Clear();
        }

        return _answers.GetOrAdd(
            (written, start, source.Text, types.ToEquatableArray()),
            _ => Source.Compilation.Check(source, source.Whole, types, cancellationToken));
    }

    public Relation? TableOf(TableColumn column) => Catalog.Relations.FirstOrDefault(relation => relation.Name == column.Table);

    public Column? Find(TableColumn column) => TableOf(column)?.Columns.FirstOrDefault(each => each.Name == column.Column);

    /// <summary>Whether one of its routines makes a temporary table of that name, or another file makes anything of it.</summary>
    public bool MayMakeElsewhere(string name)
    {
        var rest = $@"\s+(IF\s+NOT\s+EXISTS\s+)?([\w""`]+\.)?[""`\[]?{Regex.Escape(name)}(?!\w)";
        return OtherFiles.Value.Exists(
            file => Regex.IsMatch(file, @"\bCREATE\s+(\w+\s+){0,3}?(TABLE|VIEW|FUNCTION|PROCEDURE|TYPE)" + rest, OwnCode.AnyCase))
            || _definitions.Value.Any(statement => Regex.IsMatch(statement, @"\bTEMP(ORARY)?\s+(TABLE|VIEW)" + rest, OwnCode.AnyCase));
    }

    /// <summary>The names of its tables, routines and types.</summary>
    public IEnumerable<QualifiedName> Names =>
        Catalog.Relations.Select(each => each.Name).Concat(Catalog.Routines.Select(each => each.Name))
        .Concat(Catalog.Enums.Select(each => each.Name)).Concat(Catalog.Composites.Select(each => each.Name))
        .Concat(Catalog.Sequences.Select(each => each.Name));
}
