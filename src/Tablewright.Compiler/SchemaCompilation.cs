using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;

namespace Tablewright.Compiler;

/// <summary>The result of compiling a schema. The catalog holds all that could be understood, errors or not.</summary>
/// <param name="Catalog">What the files define.</param>
/// <param name="Diagnostics">The faults found, those of parsing included.</param>
public sealed record SchemaCompilation(Catalog Catalog, EquatableArray<SchemaDiagnostic> Diagnostics);
