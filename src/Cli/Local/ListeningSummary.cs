using RenderFarm.Cli.Terminal;
using RenderFarm.Reports.Listening;

namespace RenderFarm.Cli.Local;

internal static class ListeningSummary
{
    public static void Print(ListeningResults results, bool asJson)
    {
        foreach (string warning in results.Warnings)
        {
            Output.Warning(warning);
        }

        if (asJson)
        {
            Output.Json(results);
            return;
        }

        List<ResultTable> tables = [ResultTable.Localization(results), ResultTable.Abx(results)];
        if (results.Listeners.Count > 1)
        {
            tables.AddRange(ResultTable.LocalizationByListener(results), ResultTable.AbxByListener(results));
        }

        foreach ((int index, ResultTable table) in tables.Where(table => table.Rows.Count > 0).Index())
        {
            if (index > 0)
            {
                Output.Result("");
            }

            Output.Table(Array.ConvertAll(table.Header, name => name.ToUpperInvariant()), table.Rows);
        }
    }
}
