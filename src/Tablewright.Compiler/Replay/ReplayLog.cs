using System.Collections.Immutable;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Knows which text is being replayed, and reports faults in it without repeating the consequences of earlier ones.</summary>
internal sealed class ReplayLog(CancellationToken cancellationToken)
{
    private ImmutableHashSet<string> _forgivenNames = Findings.None.ForgivenNames;
    private SourceLocation? _firstUnfollowed;

    public DiagnosticList Diagnostics { get; } = new();

    /// <summary>All that it has been told. Setting an earlier value takes back what it was told since.</summary>
    public Findings Findings
    {
        get => new(Diagnostics.Contents, _forgivenNames, _firstUnfollowed);
        set => (Diagnostics.Contents, _forgivenNames, _firstUnfollowed) = value;
    }

    public CancellationToken CancellationToken { get; } = cancellationToken;

    /// <summary>The text that spans refer to at present.</summary>
    public SourceText Source { get; set; } = new(new("", ""));

    /// <summary>Set while procedural code runs, which has to see errors in order to handle them.</summary>
    public bool FailsFast { get; set; }

    public SourceLocation Locate(Span span) => Source.Locate(span);

    public EquatableArray<FormerName> AddFormerName(EquatableArray<FormerName> names, string name) =>
        names.Append(new(name, Source.Path)).ToEquatableArray();

    public void Report(SchemaRule rule, string message, Span span) => Diagnostics.Add(rule, message, Locate(span));

    public void Report(SchemaException error)
    {
        var diagnostic = error.ToDiagnostic(Source);
        if (error.MissingName is not { } name)
        {
            Diagnostics.Add(diagnostic);
        }
        else if (!_forgivenNames.Contains(name))
        {
            // After a statement that could not be followed, the engine may well know the name.
            Diagnostics.Add(_firstUnfollowed is { } cause
                ? new(
                    SchemaRules.AssumedObject,
                    $"{error.Message} The statement at {cause} may have made it, but is not followed.",
                    diagnostic.Location)
                : diagnostic);
        }
    }

    public void ReportUnfollowed(string message, Span span)
    {
        _firstUnfollowed ??= Locate(span);
        Report(SchemaRules.NotFollowed, message, span);
    }

    /// <summary>Warns of a column without a type, unless an error in its file is the likely cause.</summary>
    public void ReportNotInferred(string relation, string column, SourceLocation location, string textType)
    {
        if (location.Path is not null && !Diagnostics.HasErrorIn(location.Path))
        {
            var message = $"The type of '{relation}.{column}' cannot be inferred. Add a cast, as in CAST(... AS {textType}).";
            Diagnostics.Add(SchemaRules.TypeNotInferred, message, location);
        }
    }

    /// <summary>
    /// Warns of a view that the engine keeps although it cannot be read, unless an error in its file is the likely cause.
    /// </summary>
    public void ReportUnreadableView(string view, SchemaException error, SourceText source)
    {
        var location = error.ToDiagnostic(source).Location;
        if (!Diagnostics.HasErrorIn(location.Path))
        {
            var message = $"The view '{view}' cannot be read, and is left out. {error.Message}";
            Diagnostics.Add(error.Rule == SchemaRules.Limit ? error.Rule : SchemaRules.FailsWhenUsed, message, location);
        }
    }

    /// <summary>Notes names that would exist but for an error that has been reported.</summary>
    public void ForgiveMissing(IEnumerable<string> names) => _forgivenNames = _forgivenNames.Union(names);

    /// <summary>Runs a step in another text, such as the body of a function.</summary>
    public T In<T>(SourceText source, Func<T> step)
    {
        var outer = Source;
        Source = source;
        try
        {
            return step();
        }
        catch (SchemaException error) when (Pin(error, source))
        {
            throw;
        }
        finally
        {
            Source = outer;
        }
    }

    public void In(SourceText source, Action step) => In(source, () =>
    {
        step();
        return true;
    });

    // A filter rather than a handler: rethrowing at each level of deep recursion would use up the stack.
    private static bool Pin(SchemaException error, SourceText source)
    {
        error.Location ??= source.Locate(error.Span);
        return false;
    }
}
