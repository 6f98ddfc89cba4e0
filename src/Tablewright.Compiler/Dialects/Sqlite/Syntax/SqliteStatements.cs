using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>A pragma that is on or off.</summary>
internal sealed record SetPragma(string Name, bool IsOn) : Statement;

/// <summary>A statement that stands in a string.</summary>
internal sealed record EmbeddedStatement(SourceText Source, Statement Statement) : Statement;

/// <summary>The calls in a query of SpatiaLite's functions that change tables.</summary>
internal sealed record SpatialCalls(IReadOnlyList<Call> Calls) : Statement;

/// <summary>ATTACH of a database that lasts only as long as the connection.</summary>
internal sealed record AttachScratch(Name Name) : Statement;

internal sealed record DetachDatabase(Name Name) : Statement;
