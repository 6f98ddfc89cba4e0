using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>A pragma that is on or off.</summary>
internal sealed record SetPragma(string Name, bool IsOn) : Statement;

/// <summary>A statement that stands in a string.</summary>
internal sealed record EmbeddedStatement(SourceText Source, Statement Statement) : Statement;
