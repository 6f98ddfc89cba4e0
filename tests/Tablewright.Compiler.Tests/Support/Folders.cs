namespace Tablewright.Compiler.Tests.Support;

/// <summary>The folders of the checkout that the tests read.</summary>
internal static class Folders
{
    public static string Root { get; } = FindRoot();

    public static string Cases => Path.Combine(Root, "tests", "Tablewright.Compiler.Tests", "Cases");

    public static string Layouts => Path.Combine(Root, "tests", "Tablewright.Compiler.Tests", "Layouts");

    public static string Scripts => Path.Combine(Root, "tests", "Tablewright.Compiler.Tests", "Scripts");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Generator.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
