using Hemivar.Numerics;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// Finds where in space and time a law is at its worst. Surveying a law takes milliseconds, too long to do everywhere; so each
/// site gets a few cheap scores, and the survey goes to the sites that lead in one of them.
/// </summary>
internal static class WorstSites
{
    private const int SitesPerPart = 1024;

    /// <summary>The first site with the highest value of each score, without repeats. NaN counts as highest.</summary>
    public static int[] Among(int siteCount, int scoreCount, Action<int, double[]> score)
    {
        var parts = new (double Value, int Site)[(siteCount + SitesPerPart - 1) / SitesPerPart][];
        Workers.For(parts.Length, (part, _) =>
        {
            var first = part * SitesPerPart;
            var best = parts[part] = [.. Enumerable.Repeat((double.NegativeInfinity, first), scoreCount)];
            var scores = new double[scoreCount];
            for (var site = first; site < Math.Min(siteCount, first + SitesPerPart); site++)
            {
                Array.Clear(scores);
                score(site, scores);
                for (var index = 0; index < scoreCount; index++)
                {
                    var value = double.IsNaN(scores[index]) ? double.PositiveInfinity : scores[index];
                    best[index] = value > best[index].Value ? (value, site) : best[index];
                }
            }
        });
        return siteCount == 0
            ? []
            :
            [
                .. Enumerable.Range(0, scoreCount).Select(index => parts.MaxBy(best => best[index].Value)![index].Site)
                .Distinct(),
            ];
    }
}
