using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Reads a changelog in XML, YAML or JSON, with those that it includes, for the SQL that it runs.</summary>
internal sealed class LiquibaseChangelog(FileTree tree, string dialect, string? environment, Listing listing)
{
    private static readonly string[] Formats = [".xml", ".yaml", ".yml", ".json"];

    private static readonly Regex UsualPlace = new(
        @"change-?log|changeset|liquibase|/migrations/.*ml$|master\.\w+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>What a changeset may have that changes no type.</summary>
    private static readonly HashSet<string> Harmless = Ascii.Words("""
        id author context contextFilter labels dbms runAlways runOnChange runInTransaction runOrder runWith failOnError ignore created
        logicalFilePath objectQuotingStrategy onValidationFail comment preConditions rollback validCheckSum tagDatabase output empty
        insert update delete loadData loadUpdateData
        """);

    private readonly List<(string Name, string Value)> _properties = [];

    public static bool MayBeOne(string path) => Paths.HasExtension(path, Formats) && UsualPlace.IsMatch(path);

    public static bool HasItsFormat(string path) => Paths.HasExtension(path, Formats);

    public static Listing? Read(string path, FileTree tree, string dialect, string? environment)
    {
        var listing = new Listing(path);
        return new LiquibaseChangelog(tree, dialect, environment, listing).Take(path, whyNot: null) ? listing : null;
    }

    private static bool IsTrue(string? flag) => Ascii.ToLower(flag ?? "") == "true";

    private static IEnumerable<DocumentNode> Descendants(DocumentNode node) => node.Children.SelectMany(Descendants).Prepend(node);

    private bool Take(string path, string? whyNot)
    {
        if (tree.Read(path) is not { } file || !file.Text.Contains("databaseChangeLog"))
        {
            return false;
        }

        var document = Paths.HasExtension(path, ".xml") ? DocumentNode.ReadXml(file.Text) : YamlReader.Read(file.Text);
        if (document?.Named("databaseChangeLog").FirstOrDefault() is not { } root)
        {
            return false;
        }

        var engine = Engines.Choose(dialect, Descendants(root).Select(node => node["dbms"]));
        var place = new Place(path, new(file), engine);
        root.Children.ForEach(node => TakeEntry(node, place, whyNot ?? WhyPassedOver(node, place)));
        return true;
    }

    private void TakeEntry(DocumentNode node, Place place, string? whyNot)
    {
        switch (node.Name)
        {
            case "property" when whyNot is null && (node["name"], node["value"]) is ({ } name, { } value):
                _properties.Add((name, value));
                break;
            case "include":
                Include(Find(node, "file", place), node, place, whyNot);
                break;
            case "includeAll":
                FindAll(node, place).ForEach(path => Include(path, node, place, whyNot));
                break;
            case "changeSet":
                whyNot ??= ApplyPreconditions(node, place);
                var changes = node.Children.SelectMany(child => child.Name == "changes" ? child.Children : [child]);
                foreach (var change in changes.Where(change => !Harmless.Contains(change.Name)))
                {
                    TakeChange(change, node, place, whyNot ?? WhyPassedOver(change, place));
                }

                break;
        }
    }

    private string? WhyPassedOver(DocumentNode node, Place place) =>
        !Engines.IsListed(node["dbms"], place.Engine) ? "it is for another engine"
        : !Environments.Matches(node["contextFilter"] ?? node["context"], environment) ? "it is for another environment"
        : IsTrue(node["ignore"]) ? "the changelog ignores it"
        : null;

    /// <summary>Says why a changeset does not run, or warns if only a database could tell that it does.</summary>
    private string? ApplyPreconditions(DocumentNode changeSet, Place place)
    {
        var all = changeSet.Named("preConditions").FirstOrDefault(node => Ascii.ToLower(node["onFail"] ?? "") is "mark_ran" or "continue");
        if (all is not null && Preconditions.IsMet(all, place.Engine) is null && Preconditions.AsksForSomething(all))
        {
            listing.Diagnostics.Add(new(SchemaRules.NotFollowed, Preconditions.NotEvaluated, place.Of(all)));
        }

        return all is not null && Preconditions.IsMet(all, place.Engine) == false ? "it is for another engine" : null;
    }

    private void Include(string? path, DocumentNode node, Place place, string? whyNot)
    {
        if (path is null || !HasItsFormat(path))
        {
            AddFile(path, node["file"], node, place, whyNot, file => file);
        }
        else if (path != listing.Path && listing.Parts.Add(path) && !Take(path, whyNot) && whyNot is null)
        {
            listing.Diagnostics.Add(
                new(SchemaRules.BrokenOrder, $"'{node["file"] ?? path}' cannot be read as a changelog.", place.Of(node)));
        }
    }

    private void TakeChange(DocumentNode change, DocumentNode changeSet, Place place, string? whyNot)
    {
        ChosenFile Adjust(ChosenFile file) => file with
        {
            Settings = file.Settings with { Delimiter = change["endDelimiter"] },
            Kind = IsTrue(changeSet["runOnChange"]) || IsTrue(changeSet["runAlways"]) ? ScriptKinds.Repeatable : null,
            OptsOutOfTransaction = Ascii.ToLower(changeSet["runInTransaction"] ?? "") == "false",
        };

        if (change.Name is "sqlFile" or "createProcedure" && change["path"] is not null)
        {
            AddFile(Find(change, "path", place), change["path"], change, place, whyNot, Adjust);
        }
        else if (whyNot is null && SqlOf(change) is { } sql)
        {
            // The history knows it by its changeset, whose further parts are counted.
            var name = $"{place.Path}#{changeSet["id"]}";
            var earlier = listing.Files.Count(file => file.Path == name || Paths.IsBelow(file.Path, name + "#"));
            var inline = new SourceBuilder(place.Source.Path).Write(sql, place.Source, change.Span).Build();
            AddFile(
                earlier == 0 ? name : $"{name}#{earlier + 1}", name, change, place, null, file => Adjust(file) with { Inline = inline });
        }
        else if (whyNot is null)
        {
            var message = $"'{change.Name}' is not SQL, and is not followed. Write it as SQL, which 'liquibase update-sql' prints.";
            listing.Diagnostics.Add(new(SchemaRules.NotFollowed, message, place.Of(change)));
        }
    }

    private static string? SqlOf(DocumentNode change) => change.Name switch
    {
        "sql" => change["sql"] ?? change.Text,
        "createProcedure" => change["procedureText"] ?? change["procedureBody"] ?? change.Text,
        _ => null,
    };

    private void AddFile(string? path, string? name, DocumentNode node, Place place, string? whyNot, Func<ChosenFile, ChosenFile> adjust)
    {
        if (whyNot is null && (path is not null || Ascii.ToLower(node["errorIfMissing"] ?? "") != "false"))
        {
            listing.Add(path, name ?? "", place.Of(node), file => adjust(file with { Settings = file.Settings.WithDefaults(_properties) }));
        }
        else if (whyNot is not null && path is not null)
        {
            listing.PassedOver.Add(new(path, whyNot));
        }
    }

    /// <summary>A path that is not relative to its changelog starts at a folder of the class path, which is one around it.</summary>
    private string? Find(DocumentNode node, string attribute, Place place) => NameIn(node, attribute) is var name
        && IsTrue(node["relativeToChangelogFile"]) ? tree.FindBeside(name, place.Path) : tree.Find(name.TrimStart('/'), place.Path);

    private List<string> FindAll(DocumentNode node, Place place)
    {
        var name = NameIn(node, "path");
        var found = Paths.FoldersAround(place.Path)
            .Take(IsTrue(node["relativeToChangelogFile"]) ? 1 : int.MaxValue)
            .Select(folder => Paths.Normalize($"{folder}{name}").TrimEnd('/') + "/")
            .Select(folder => tree.All.Where(path => Paths.IsBelow(path, folder) && path != place.Path).ToList())
            .FirstOrDefault(paths => paths.Count > 0);
        if (found is null && Ascii.ToLower(node["errorIfMissingOrEmpty"] ?? "") != "false")
        {
            listing.ReportMissing(name, place.Of(node));
        }

        var ending = node["endsWithFilter"] ?? "";
        return (found ?? []).FindAll(path => Paths.HasExtension(path, ending)
            && (Paths.HasExtension(path, ".sql") || (HasItsFormat(path) && tree.TextOf(path).Contains("databaseChangeLog"))));
    }

    private string NameIn(DocumentNode node, string attribute) => _properties.Aggregate(
        Regex.Replace(node[attribute] ?? "", @"^classpath\*?:", ""),
        (name, property) => name.Replace($"${{{property.Name}}}", property.Value));

    /// <summary>The changelog being read, and the name that it has for the engine.</summary>
    private sealed record Place(string Path, SourceText Source, string Engine)
    {
        public SourceLocation Of(DocumentNode node) => Source.Locate(node.Span);
    }
}
