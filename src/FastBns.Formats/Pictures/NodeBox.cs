using System.Xml.Linq;

namespace FastBns.Formats.Pictures;

/// <summary>The size of a node in a picture, and what it holds below its name.</summary>
/// <param name="Width">Its width.</param>
/// <param name="Height">Its height.</param>
/// <param name="Content">Shapes placed from its top left corner.</param>
/// <param name="Fill">Its colour.</param>
internal sealed record NodeBox(double Width, double Height, XElement[]? Content = null, string Fill = NodeBox.UsualFill)
{
    public const string UsualFill = "#eef3fa";

    public static NodeBox Plain(string name) => new(GraphLayout.WidthOf(name), GraphLayout.NodeHeight);
}
