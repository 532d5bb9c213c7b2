package compile

// Left sides become a backtracking automaton (Augustsson): a run of statements that all have a
// fixed top at some place is split by one switch on it, and a failure falls through to the next
// run. Statements keep their order, and the code stays linear in their size.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// A row is a statement with what is left to match of its left side.
type row struct {
	clause  *plan.Clause
	goals   []goal
	matched []goal // the subterms that switches have passed
	whole   bool   // the left side is matched as one pattern, after all switches
}

// tryClauses matches the statements against r in order, and compiles body for each match. The
// code falls through when none applies.
func (c *compiler) tryClauses(r *redex, clauses []*plan.Clause, body func(*plan.Clause, *extension)) {
	rows := make([]row, len(clauses))
	for i, cl := range clauses {
		rows[i] = row{clause: cl, whole: c.TakesNode(r.symbol) || cl.LHS.Symbol != r.symbol.Symbol}
		if !rows[i].whole {
			for j, a := range cl.LHS.Args {
				rows[i].goals = append(rows[i].goals, goal{a, r.args[j]})
			}
		}
	}
	c.rows(rows, func(w row) {
		c.greed = w.clause.Greed(c.fn.Role != bytecode.RoleRewriter)
		var x *extension
		if w.whole {
			lhs, s := w.clause.LHS, c.nodeOf(r)
			if s.fresh && (lhs.Symbol != r.symbol.Symbol || r.symbol.Shape == layout.ShapePair && c.CanCollapse(lhs)) {
				// The term itself may be bound to a variable, which must find it unreduced.
				s = subject{reg: c.produce(instr{Op: bytecode.OpSuspend, A: s.reg})}
			}
			x = c.matchTop(lhs, s, w.clause.Extend())
		}
		c.matchAll(w.goals)
		for _, g := range w.matched {
			c.share(g)
		}
		body(w.clause, x)
	})
}

func (c *compiler) rows(rows []row, leaf func(row)) {
	for len(rows) > 0 {
		next := c.newLabel()
		at, op, n := c.bestSwitch(rows)
		c.branch(func() {
			c.fail = next
			if n == 0 {
				leaf(rows[0])
			} else {
				c.dispatch(rows[:n], at, op, leaf)
			}
		})
		c.place(next)
		rows = rows[max(n, 1):]
	}
}

// discriminant returns the switch that can tell the pattern t from others, and t's key in it.
func (c *compiler) discriminant(t *term.Term) (op bytecode.Opcode, key ref, ok bool) {
	if t.IsVar() {
		return 0, 0, false
	}
	f := c.Symbol(t.Symbol)
	if k, ok := c.Image.StaticRef(t); ok && (k.IsSmall() || f.Interned != nil) {
		return bytecode.OpSwitchRef, k, true
	}
	if f == c.Numbers.Succ || f == c.Numbers.Minus || c.CanCollapse(t) {
		return 0, 0, false
	}
	return bytecode.OpSwitchHead, ref(f.Head), true
}

func (w *row) goalAt(r reg) int {
	return slices.IndexFunc(w.goals, func(g goal) bool { return g.reg == r && !g.switched })
}

// bestSwitch returns the register on which the longest run of leading rows can be split.
func (c *compiler) bestSwitch(rows []row) (best subject, bestOp bytecode.Opcode, longest int) {
	for _, g := range rows[0].goals {
		op, _, ok := c.discriminant(g.pattern)
		if !ok || g.switched {
			continue
		}
		n := 1
		for ; n < len(rows); n++ {
			i := rows[n].goalAt(g.reg)
			if i < 0 {
				break
			}
			if other, _, ok := c.discriminant(rows[n].goals[i].pattern); !ok || other != op {
				break
			}
		}
		if n > longest {
			best, bestOp, longest = g.subject, op, n
		}
	}
	return best, bestOp, longest
}

func (c *compiler) dispatch(rows []row, at subject, op bytecode.Opcode, leaf func(row)) {
	groups, table := map[ref][]row{}, new(bytecode.Cases)
	for _, w := range rows {
		_, key, _ := c.discriminant(w.goals[w.goalAt(at.reg)].pattern)
		if groups[key] == nil {
			table.Keys = append(table.Keys, key)
		}
		groups[key] = append(groups[key], w)
	}
	slices.Sort(table.Keys)
	for range table.Keys {
		table.Targets = append(table.Targets, c.newLabel())
	}
	kind := rows[0].goals[rows[0].goalAt(at.reg)].pattern.Sort.Kind
	if len(table.Keys) == 1 {
		c.testKey(op, at.reg, table.Keys[0], kind)
	} else {
		c.test(instr{Op: op, A: at.reg, Aux: table, Mode: bytecode.MayBeNumber.When(c.Numbers.Holds(kind))})
	}
	for i, key := range table.Keys {
		c.place(table.Targets[i])
		c.branch(func() {
			c.rows(c.descend(groups[key], at, op), leaf)
			c.jump(c.fail)
		})
	}
}

func (c *compiler) testKey(op bytecode.Opcode, r reg, key ref, kind *term.Kind) {
	if op == bytecode.OpSwitchRef {
		c.test(instr{Op: bytecode.OpTestRef, A: r, K: key})
	} else {
		c.test(instr{Op: bytecode.OpTestHead, A: r, K: key, Mode: bytecode.MayBeNumber.When(c.Numbers.Holds(kind))})
	}
}

// descend replaces the goal on which the rows agree by those of its arguments.
func (c *compiler) descend(rows []row, at subject, op bytecode.Opcode) []row {
	f := c.Symbol(rows[0].goals[rows[0].goalAt(at.reg)].pattern.Symbol)
	var args []subject
	if op == bytecode.OpSwitchHead && f.Shape == layout.ShapeFree {
		args = c.loadArguments(f, at)
	}
	for i := range rows {
		w := &rows[i]
		j := w.goalAt(at.reg)
		g := w.goals[j]
		var inner []goal
		for k, a := range args {
			inner = append(inner, goal{g.pattern.Args[k], a})
		}
		if op == bytecode.OpSwitchHead && f.Shape != layout.ShapeFree {
			g.switched = true
			inner = append(inner, g)
		} else {
			w.matched = append(slices.Clip(w.matched), g)
		}
		w.goals = slices.Concat(w.goals[:j], inner, w.goals[j+1:])
	}
	return rows
}
