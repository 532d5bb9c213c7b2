package heap

// Packing bags. A large one is a treap: a search tree in the order of its elements, and a heap in a
// hash of their keys. Its shape depends on its elements alone, so equal bags have one key, and bags
// that differ in one element share all but O(log n) records.
//
// A treap is loaded as it is, since the operations of bagtree.go need balance only for speed. What
// they return has a few new nodes above subtrees that are in the cache, and so are treaps. Joining
// those from the bottom up makes the whole a treap again.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

// maxPackedVector is the length up to which a bag is one record, and a vector in a heap with a Cache.
const maxPackedVector = 256

func (c *Cache) putBag(bag ref, depth int) {
	h := c.heap
	if n := h.Length(bag); n > maxPackedVector {
		tree := h.Word(bag, 2)
		if h.IsVector(bag) {
			tree = h.treeOf(h.bagItems(bag))
		}
		twigs := len(c.twigs)
		root, _ := c.packTreap(c.treap(tree, depth))
		c.twigs = c.twigs[:twigs]
		c.put(0)
		c.put(uint64(n))
		c.put(uint64(root))
		return
	}
	c.putKeys(h.bagItems(bag), 2, depth)
}

// A treap is empty, a tree in the cache, or a twig.
type treap struct {
	node ref
	twig int32 // its index plus one
}

// A twig is a node of a treap that is being put together.
type twig struct {
	element     Key
	count       ref
	left, right treap
}

// treap returns that of the elements of a tree.
func (c *Cache) treap(tree ref, depth int) treap {
	h := c.heap
	if tree == none || h.Header(tree)&layout.Stored != 0 {
		return treap{node: tree}
	}
	h.Tick()
	element, count, left, right := h.treeFields(tree)
	middle := twig{element: c.keyAt(element, depth+1), count: count}
	return c.join(c.treap(left, depth+1), middle, c.treap(right, depth+1))
}

// join returns the treap of left, the element of middle, and right. It uses up their twigs.
func (c *Cache) join(left treap, middle twig, right treap) treap {
	switch l, m, r := c.rootPriority(left), priority(middle.element), c.rootPriority(right); {
	case l > m && l > r:
		left = c.open(left)
		joined := c.join(c.twigs[left.twig-1].right, middle, right)
		c.twigs[left.twig-1].right = joined
		return left
	case r > m:
		right = c.open(right)
		joined := c.join(left, middle, c.twigs[right.twig-1].left)
		c.twigs[right.twig-1].left = joined
		return right
	}
	middle.left, middle.right = left, right
	return c.addTwig(middle)
}

// priority is one to one, so no two elements of a bag tie. It is the finalizer of SplitMix64.
func priority(key Key) uint64 {
	x := uint64(key)
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

func (c *Cache) rootPriority(t treap) uint64 {
	switch {
	case t.twig != 0:
		return priority(c.twigs[t.twig-1].element)
	case t.node != none:
		return priority(c.keyAt(c.heap.Word(t.node, 1), 0))
	}
	return 0
}

// open returns a treap that is not empty as a twig.
func (c *Cache) open(t treap) treap {
	if t.twig != 0 {
		return t
	}
	element, count, left, right := c.heap.treeFields(t.node)
	return c.addTwig(twig{c.keyAt(element, 0), count, treap{node: left}, treap{node: right}})
}

func (c *Cache) addTwig(t twig) treap {
	c.twigs = append(c.twigs, t)
	return treap{twig: int32(len(c.twigs))}
}

// packTreap returns the key of a treap, and its layout.TreeWeight.
func (c *Cache) packTreap(t treap) (Key, int) {
	if t == (treap{}) {
		return Key(none), 0
	}
	if t.twig == 0 {
		return c.keyAt(t.node, 0), c.heap.Word(t.node, layout.TreeWeight).Int()
	}
	c.heap.Tick()
	root := c.twigs[t.twig-1]
	left, leftWeight := c.packTreap(root.left)
	right, rightWeight := c.packTreap(root.right)
	weight := treeWeight(leftWeight/2+rightWeight/2+1, root.count != layout.One || (leftWeight|rightWeight)&1 != 0)
	header := layout.Header(layout.HeadTree, 0, 0)
	start := c.begin(header)
	for _, word := range [...]Key{root.element, Key(root.count), left, right, Key(weight)} {
		c.put(uint64(word))
	}
	return c.end(start, header), weight.Int()
}
