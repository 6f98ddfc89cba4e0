using Tablewright.Compiler.Model;

namespace Tablewright.Generator.Model;

/// <summary>The overloads that share a C# name: members of <c>Routines</c>, and the classes of the rows that they return.</summary>
internal sealed record RoutinesModel(string Namespace, string Member, EquatableArray<RoutineModel> Overloads)
    : FileModel(Namespace, "Routines." + Member);

/// <summary>One overload. It returns a value if it has a <c>Result</c>, rows if it has <c>Rows</c>, and otherwise nothing.</summary>
internal sealed record RoutineModel(
    QualifiedName SqlName, bool IsProcedure, Documentation Documentation, EquatableArray<ParameterModel> Parameters, MappedType? Result,
    RowsModel? Rows, bool MayWrite);

internal sealed record ParameterModel(string Name, string? SqlName, MappedType Type, bool IsValueType, ParameterMode Mode, bool IsOptional);

/// <summary>What a routine returns as rows. Where these are a table's or a composite type's, their record is not declared again.</summary>
internal sealed record RowsModel(string ClassName, string Record, string? DeclaredRecord, EquatableArray<ColumnModel> Columns);

/// <summary>The sequences of one SQL schema.</summary>
internal sealed record SequencesModel(string Namespace, EquatableArray<SequenceModel> Sequences) : FileModel(Namespace, "Sequences");

internal sealed record SequenceModel(string Name, QualifiedName SqlName, Documentation Documentation);
