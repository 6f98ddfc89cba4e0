using System.Globalization;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.BuiltIns;

/// <summary>Turns the rows of one section of builtins.tsv into objects in a schema.</summary>
/// <param name="findNamed">Finds the objects of a name that are stored so far.</param>
/// <param name="schema">The schema.</param>
/// <param name="extension">The extension that the section is of, or 0.</param>
internal sealed class SectionLoader(Func<string, IEnumerable<DbObject>> findNamed, int schema, int extension)
{
    private readonly Dictionary<string, TypeRef> _types = [];

    /// <summary>Each object has to be stored before the next is asked for, which may refer to it.</summary>
    public IEnumerable<DbObject> Read(IEnumerable<string> rows) => rows.Select(row => Read(row.Split('\t')))
        .Where(item => item is not SchemaObject || !findNamed(item.Name).OfType<SchemaObject>().Any())
        .Select(item => item with
        {
            SchemaId = item is { SchemaId: 0 } and not SchemaObject ? schema : item.SchemaId,
            ExtensionId = extension,
        });

    private static string[] Items(string list) => list.Split([','], StringSplitOptions.RemoveEmptyEntries);

    private DbObject Read(string[] row) => row[0] switch
    {
        "schema" => new SchemaObject { Name = row[1] },
        "type" => ReadType(row),
        "relation" => ReadRelation(row),
        "function" => new RoutineObject(row[2] == "a" ? RoutineKind.Aggregate : RoutineKind.Function, ReadParameters(row), TypeOf(row[3]))
        {
            Name = row[1],
            ReturnsSet = row[4] == "t",
        },
        "operator" => ReadOperator(row),
        "class" => new OperatorClassObject(row[2], row.Length > 3 ? TypeOf(row[3]) : null) { Name = row[1] },
        _ => CastObject.Between(TypeOf(row[1]), TypeOf(row[2]), isImplicit: row.Length == 3) with { IsExplicit = row[^1] == "e" },
    };

    private OperatorObject ReadOperator(string[] row) =>
        new([.. Items($"{row[2]},{row[3]}").Select(type => new RoutineParameter(TypeOf(type)))], TypeOf(row[4])) { Name = row[1] };

    private TypeObject ReadType(string[] row)
    {
        var kind = row[2] switch
        {
            "d" => TypeKind.Domain,
            "r" => TypeKind.Range,
            "m" => TypeKind.Multirange,
            _ => extension == 0 ? TypeKind.BuiltIn : TypeKind.Extension,
        };
        return new(kind, row[3][0])
        {
            Name = row[1],
            IsPreferred = row[4] == "t",
            Base = row.Length > 5 ? TypeOf(row[5]) : default,
            SchemaId = extension == 0 && kind == TypeKind.Domain ? SchemaNamed("information_schema") : 0,
        };
    }

    private RelationObject ReadRelation(string[] row)
    {
        var kind = row[3] switch { "c" => ObjectKind.Type, "r" => ObjectKind.Table, _ => ObjectKind.View };
        var columns = Items(row[4])
            .Select(column => column.Split(':'))
            .Select(parts => new ColumnState(parts[0], TypeOf(parts[1]), default));
        return new RelationObject(kind) { Name = row[1], SchemaId = row[2].Length > 0 ? SchemaNamed(row[2]) : 0 }.WithColumns(columns);
    }

    private int SchemaNamed(string name) => findNamed(name).OfType<SchemaObject>().First().Id;

    private List<RoutineParameter> ReadParameters(string[] row)
    {
        var parameters = Items(row[6]).Select(parameter => parameter.Split(':')).Select(parts => new RoutineParameter(
            TypeOf(parts[2]),
            parts[0] switch { "i" => ParameterMode.In, "b" => ParameterMode.InOut, "v" => ParameterMode.Variadic, _ => ParameterMode.Out },
            parts[1].Length > 0 ? parts[1] : null)).ToList();
        var required = parameters.Count(parameter => parameter.IsInput) - int.Parse(row[5], CultureInfo.InvariantCulture);
        return [.. parameters.Select(parameter => parameter.IsInput && required-- <= 0 ? parameter with { HasDefault = true } : parameter)];
    }

    private TypeRef TypeOf(string spelling)
    {
        if (!_types.TryGetValue(spelling, out var type))
        {
            var isArray = spelling.EndsWith("[]", StringComparison.Ordinal);
            var named = findNamed(isArray ? spelling[..^2] : spelling);
            if (named.FirstOrDefault(item => item.IsType && !item.IsDeclared) is { } found)
            {
                _types[spelling] = type = new(found.Id, isArray);
            }
        }

        return type;
    }
}
