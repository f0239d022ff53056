using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// A bounding-volume hierarchy with four children to a branch, so that one vector tests them all, and up to four items to a
/// leaf. It is split by the surface-area heuristic over bins (Wald, IEEE Symposium on Interactive Ray Tracing, 2007).
/// </summary>
internal sealed class BoxHierarchy
{
    public const int Width = 4;

    /// <summary>Deeper than this, ranges are simply halved, which bounds the depth whatever the items are.</summary>
    private const int MaxHeuristicDepth = 24;

    /// <summary>Each level leaves three children waiting, and halving takes 2^32 items to a leaf in 16 levels.</summary>
    public const int MaxPending = 3 * (MaxHeuristicDepth + 17);

    private const int Bins = 12;

    private readonly List<Branch> _branches = [];
    private readonly List<int> _leaves = [];
    private readonly float _padding;

    public BoxHierarchy(Box[] boxes)
    {
        Item[] items = [.. boxes.Select((box, index) => new Item(box, index))];
        Box whole = BoundsOf(items);
        Origin = whole.Centre;
        _padding = (float)(1e-5 + (1e-6 * whole.Size.Length));
        AddBranch(items, depth: 0);
        (Branches, Leaves) = ([.. _branches], [.. _leaves]);
    }

    /// <summary>Boxes are in single precision, and so are counted from here.</summary>
    public Vec3 Origin { get; }

    /// <summary>The root comes first.</summary>
    public Branch[] Branches { get; }

    /// <summary>Four items for each leaf, with -1 for none.</summary>
    public int[] Leaves { get; }

    /// <summary>Replaces a list's content with the items of every leaf that overlaps a box.</summary>
    public void Find(Box box, List<int> found)
    {
        (Vec3 low, Vec3 high) = (box.Low - Origin, box.High - Origin);
        Span<int> pending = stackalloc int[MaxPending];
        pending[0] = 0;
        found.Clear();
        for (int count = 1; count > 0;)
        {
            ref readonly Branch branch = ref Branches[pending[--count]];
            Vector128<float> overlaps = Vector128<float>.AllBitsSet;
            for (int axis = 0; axis < 3; axis++)
            {
                overlaps &= Vector128.LessThanOrEqual(branch.Limits[2 * axis], Vector128.Create((float)high[axis]));
                overlaps &= Vector128.GreaterThanOrEqual(branch.Limits[(2 * axis) + 1], Vector128.Create((float)low[axis]));
            }

            for (uint lanes = overlaps.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int child = branch.Children[BitOperations.TrailingZeroCount(lanes)];
                if (child >= 0)
                {
                    pending[count++] = child;
                }
                else
                {
                    found.AddRange(Leaves.AsSpan(Width * ~child, Width).TrimEnd(-1));
                }
            }
        }
    }

    private static Box BoundsOf(ReadOnlySpan<Item> items)
    {
        Box bounds = Box.Empty;
        foreach (ref readonly Item item in items)
        {
            bounds = bounds.With(item.Box);
        }

        return bounds;
    }

    /// <summary>Reorders some items into two runs, and returns the length of the first.</summary>
    private static int Split(Span<Item> items, bool useHeuristic)
    {
        Box centres = Box.Empty;
        foreach (ref readonly Item item in items)
        {
            centres = centres.With(item.Box.Centre);
        }

        (double Cost, int Axis, int Bin) best = (double.PositiveInfinity, 0, 0);
        for (int axis = 0; axis < 3; axis++)
        {
            if (useHeuristic && centres.Size[axis] > 0 && CheapestCut(items, centres, axis) is var cut && cut.Cost < best.Cost)
            {
                best = (cut.Cost, axis, cut.Bin);
            }
        }

        if (double.IsInfinity(best.Cost))
        {
            return items.Length / 2;
        }

        int count = 0;
        for (int i = 0; i < items.Length; i++)
        {
            if (BinOf(items[i].Box, centres, best.Axis) < best.Bin)
            {
                (items[count], items[i]) = (items[i], items[count]);
                count++;
            }
        }

        return count;
    }

    /// <summary>The first bin of the second run, for the cut at which a random ray tests the fewest leaves.</summary>
    private static (double Cost, int Bin) CheapestCut(ReadOnlySpan<Item> items, in Box centres, int axis)
    {
        Span<Box> boxes = stackalloc Box[Bins];
        Span<int> counts = stackalloc int[Bins];
        boxes.Fill(Box.Empty);
        foreach (ref readonly Item item in items)
        {
            int bin = BinOf(item.Box, centres, axis);
            boxes[bin] = boxes[bin].With(item.Box);
            counts[bin]++;
        }

        static double Cost(Box box, int count) => box.HalfArea * ((count + Width - 1) / Width);
        Span<double> costFrom = stackalloc double[Bins];
        (Box box, int count) = (Box.Empty, 0);
        for (int bin = Bins - 1; bin > 0; bin--)
        {
            (box, count) = (box.With(boxes[bin]), count + counts[bin]);
            costFrom[bin] = Cost(box, count);
        }

        (double Cost, int Bin) best = (double.PositiveInfinity, 0);
        (box, count) = (Box.Empty, 0);
        for (int bin = 1; bin < Bins; bin++)
        {
            (box, count) = (box.With(boxes[bin - 1]), count + counts[bin - 1]);
            if (Cost(box, count) + costFrom[bin] is var cost && cost < best.Cost)
            {
                best = (cost, bin);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(in Box box, in Box centres, int axis)
    {
        double centre = (box.Low[axis] + box.High[axis]) / 2;
        return Math.Min((int)(Bins * (centre - centres.Low[axis]) / (centres.High[axis] - centres.Low[axis])), Bins - 1);
    }

    private int AddBranch(Memory<Item> items, int depth)
    {
        List<Memory<Item>> runs = [items];
        while (runs.Count < Width && runs.Index().MaxBy(run => run.Item.Length) is (var longest, { Length: > Width } whole))
        {
            int count = Split(whole.Span, depth < MaxHeuristicDepth);
            runs[longest] = whole[..count];
            runs.Add(whole[count..]);
        }

        int index = _branches.Count;
        _branches.Add(default);
        Branch branch = default;
        for (int axis = 0; axis < 3; axis++)
        {
            branch.Limits[2 * axis] = Vector128.Create(float.PositiveInfinity);
            branch.Limits[(2 * axis) + 1] = Vector128.Create(float.NegativeInfinity);
        }

        foreach ((int lane, Memory<Item> run) in runs.Index())
        {
            Box box = BoundsOf(run.Span);
            for (int axis = 0; axis < 3; axis++)
            {
                (int low, int high) = (2 * axis, (2 * axis) + 1);
                branch.Limits[low] = branch.Limits[low].WithElement(lane, (float)(box.Low[axis] - Origin[axis]) - _padding);
                branch.Limits[high] = branch.Limits[high].WithElement(lane, (float)(box.High[axis] - Origin[axis]) + _padding);
            }

            branch.Children[lane] = run.Length > Width ? AddBranch(run, depth + 1) : ~AddLeaf(run.Span);
        }

        _branches[index] = branch;
        return index;
    }

    private int AddLeaf(ReadOnlySpan<Item> items)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            _leaves.Add(lane < items.Length ? items[lane].Index : -1);
        }

        return (_leaves.Count / Width) - 1;
    }

    /// <summary>A lane with no child has an empty box, which nothing meets.</summary>
    public struct Branch
    {
        /// <summary>The children's low x, high x, low y and so on.</summary>
        public InlineArray6<Vector128<float>> Limits;

        /// <summary>The index of a branch, or the complement of that of a leaf.</summary>
        public InlineArray4<int> Children;
    }

    private readonly record struct Item(Box Box, int Index);
}
