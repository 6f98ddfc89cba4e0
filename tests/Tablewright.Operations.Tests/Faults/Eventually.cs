namespace Tablewright.Operations.Tests.Faults;

internal static class Eventually
{
    /// <summary>Asks until there is an answer, for half a minute at most.</summary>
    public static async Task<T> FoundAsync<T>(Func<Task<T?>> ask)
        where T : struct
    {
        for (var attempt = 0; attempt < 1500; attempt++)
        {
            if (await ask() is { } answer)
            {
                return answer;
            }

            await Task.Delay(20);
        }

        throw new TimeoutException("What the test waited for did not happen.");
    }
}
