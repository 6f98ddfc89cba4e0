using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Model;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Queries;

/// <summary>Sees to it that the files of a namespace, each of which is mapped alone, have no method twice.</summary>
internal static class QueryNames
{
    public static IEnumerable<Outcome<FileModel>> RefuseRepeats(IEnumerable<BoundFile> files)
    {
        Dictionary<(string Namespace, string Name), SourceLocation> taken = [];
        foreach (var same in files.GroupBy(file => file.Model.Path).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var (model, places) = same.First();
            List<SchemaDiagnostic> diagnostics = [];
            List<QueryModel> kept = [];
            foreach (var (query, place) in model.Queries.Zip(places, (query, place) => (query, place)))
            {
                if (taken.TryGetValue((model.Namespace, query.Name), out var first))
                {
                    diagnostics.Add(
                        new(CheckedSqlRules.NameTaken, $"There is already a query named '{query.Name}' in C#: see {first}.", place));
                    continue;
                }

                taken[(model.Namespace, query.Name)] = place;
                kept.Add(query);
            }

            yield return new(
                diagnostics.Count == 0 ? model : model with { Queries = kept.ToEquatableArray() }, diagnostics.ToEquatableArray());
        }
    }
}
