package heap

import (
	"slices"
	"sync"

	"github.com/gomaude/gomaude/core/term"
)

// A Template builds the instances of a term without evaluating them. Equal subterms are built
// once, so that they are also reduced once.
type Template struct {
	Term   *term.Term
	Inputs []*term.Term // the variables whose values are given
	// written, unless nil, is the same term before it was flattened, for a tracer.
	Written *Template
	// Nests says that an instance may have a nest that is to be reduced from the inside out.
	Nests bool

	once  sync.Once
	Nodes []TemplateNode // each after its arguments
	Root  int
}

// A TemplateNode's args count the inputs, and then the nodes.
type TemplateNode struct {
	Term *term.Term
	Args []int
}

func (t *Template) add(sub *term.Term, known map[uint64][]int) int {
	at := func(i int) *term.Term {
		if i < len(t.Inputs) {
			return t.Inputs[i]
		}
		return t.Nodes[i-len(t.Inputs)].Term
	}
	same := known[sub.Hash()]
	if i := slices.IndexFunc(same, func(i int) bool { return term.Equal(at(i), sub) }); i >= 0 {
		return same[i]
	}
	node := TemplateNode{Term: sub}
	for _, a := range sub.Args {
		node.Args = append(node.Args, t.add(a, known))
	}
	t.Nodes = append(t.Nodes, node)
	known[sub.Hash()] = append(known[sub.Hash()], len(t.Inputs)+len(t.Nodes)-1)
	return len(t.Inputs) + len(t.Nodes) - 1
}

// Prepare fills in nodes and root, the first time.
func (t *Template) Prepare() {
	t.once.Do(func() {
		known := map[uint64][]int{}
		for i, input := range t.Inputs {
			known[input.Hash()] = append(known[input.Hash()], i)
		}
		t.Root = t.add(t.Term, known)
	})
}

// Instantiate returns the instance of t for the values of its inputs, unevaluated.
func (h *Heap) Instantiate(t *Template, values []ref) ref {
	t.Prepare()
	built := append(make([]ref, 0, 32), values...)
	args := make([]ref, 0, 8)
	for _, node := range t.Nodes {
		if len(node.Args) == 0 {
			built = append(built, h.ImportLeaf(node.Term))
			continue
		}
		args = args[:0]
		for _, a := range node.Args {
			args = append(args, built[a])
		}
		built = append(built, h.delayAs(node.Term, args))
	}
	return built[t.Root]
}
