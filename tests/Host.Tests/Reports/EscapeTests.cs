using System.Xml.Linq;
using Hemivar.Messages;
using Hemivar.Reports.Text;

namespace Hemivar.Host.Tests.Reports;

public sealed class EscapeTests
{
    [Fact]
    public void Every_character_makes_valid_XML()
    {
        const string Markup = "<b a='1' c=\"2\">&amp; Γ₃ 😀 ]]>";
        var everything = string.Concat(Enumerable.Range(0, 0x10000).Select(code => (char)code));

        var element = XElement.Parse($"<e a=\"{Escape.Html(Markup)}\" b='{Escape.Html(everything)}'>{Escape.Html(Markup)}</e>");

        Assert.Equal(Markup, element.Value);
        Assert.Equal(Markup, (string)element.Attribute("a"));
    }

    [Theory]
    [InlineData(@"\input{x}", @"\textbackslash{}input\{x\}")]
    [InlineData("a_b & 5% #$", @"a\_b \& 5\% \#\$")]
    [InlineData("h^2~", @"h\textasciicircum{}2\textasciitilde{}")]
    [InlineData("[1]\n*", "{[}1{]} {*}")]
    [InlineData("Γ ε ω Ω Σ σ", @"$\Gamma$ $\varepsilon$ $\omega$ $\Omega$ $\Sigma$ $\sigma$")]
    public void LaTeX_gets_text(string text, string expected) => Assert.Equal(expected, Escape.Latex(text));

    [Fact]
    public void CSV_keeps_numbers_exact_and_formulas_inert()
    {
        var table = new CsvTable("=name", "a,b").Add(-0.1 - 0.2, 1e-20, 7, double.NaN, null).Add("=1+1", " @x", "-2+3", "say \"hi\"\n", "a;=b");

        Assert.Equal("'=name,\"a,b\"\n-0.30000000000000004,1E-20,7,,\n'=1+1,' @x,'-2+3,\"say \"\"hi\"\"\n\",\"a;=b\"\n", table.ToString());
    }

    [Theory]
    [InlineData(0.0123456, "0.01235")]
    [InlineData(-1500, "-1500")]
    [InlineData(2.5e-7, "2.5e-7")]
    [InlineData(99999.9, "1e5")]
    [InlineData(-0.0, "0")]
    public void Short_numbers_keep_four_digits(double value, string expected) => Assert.Equal(expected, Numbers.Short(value));
}
