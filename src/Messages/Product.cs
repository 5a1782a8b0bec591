namespace Hemivar.Messages;

/// <summary>What Hemivar says of itself.</summary>
public static class Product
{
    /// <summary>Such as "1.0.0".</summary>
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
