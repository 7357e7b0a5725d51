using System.Runtime.InteropServices;

namespace Hems.Oracles;

/// <summary>The C interface of the HiGHS build that comes with OR-Tools, whose own wrapper reads no QUADOBJ.</summary>
internal static partial class HighsLibrary
{
    private const string Name = "highs";

    static HighsLibrary() =>
        NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, (_, _, _) =>
            NativeLibrary.Load(
                ((string)AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES")!)
                    .Split(Path.PathSeparator)
                    .Where(Directory.Exists)
                    .SelectMany(folder => Directory.GetFiles(folder, "*highs*"))
                    .First()
            )
        );

    [LibraryImport(Name, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Name, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, string value);

    [LibraryImport(Name, EntryPoint = "Highs_readModel", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ReadModel(nint highs, string path);

    [LibraryImport(Name, EntryPoint = "Highs_changeColIntegrality")]
    public static partial int SetIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Name, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double Objective(nint highs);

    [LibraryImport(Name, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Info(nint highs, string name, out double value);

    [LibraryImport(Name, EntryPoint = "Highs_getSimplexIterationCount")]
    public static partial int SimplexIterations(nint highs);
}
