using SharpFuzz;
using Tablewright.Compiler;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Scripts;
using Tablewright.Compiler.Text;

// With a dialect, takes inputs from afl-fuzz. With files after it, runs those, to show why they fail.
if (args.Length == 1)
{
    Fuzzer.OutOfProcess.Run(Compile);
}

foreach (var path in args.Skip(1))
{
    Compile(File.ReadAllText(path));
}

// Bad input must give diagnostics, so any exception is a finding.
void Compile(string text)
{
    var dialect = SqlDialect.Find(args[0])!;
    var file = new SqlFile("/schema.sql", text);
    var project = SchemaProject.Load(dialect, [new(file.Path, new())], new("/", [file.Path], path => path == file.Path ? file : null));
    foreach (var script in project.Scripts)
    {
        MigrationScript.Pack(script.File, script);
    }

    CatalogDescriber.Write(project.Declared.Catalog);
    project.Declared.ToDdl();
}
