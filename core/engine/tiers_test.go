package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

var errTooLong = errors.New("too many steps")

// bounded returns the options of a plain evaluator that gives up on long computations.
func bounded() Options {
	steps := 0
	return Options{Tracer: func(*Event) error {
		if steps++; steps > 600 {
			return errTooLong
		}
		return nil
	}}
}

// A budget is a context that ends after some polls, which bounds a long match without a clock.
type budget struct {
	context.Context
	polls int
}

func (b *budget) Err() error {
	if b.polls--; b.polls < 0 {
		return errTooLong
	}
	return nil
}

// behaviour describes what a machine does with a term: reducing, rewriting and searching.
func behaviour(ctx context.Context, m *Machine, subject *term.Term) (string, error) {
	var out strings.Builder
	show := func(result *term.Term) { fmt.Fprintln(&out, result.Sort, result) }
	reduced, err := m.Reduce(ctx, subject)
	if err != nil {
		return "", err
	}
	show(reduced)
	r := m.Rewriting(subject)
	if err := errors.Join(r.Rewrite(ctx, 3), r.Frewrite(ctx, 3, 1)); err != nil {
		return "", err
	}
	rewritten, _ := r.Term()
	fmt.Fprintln(&out, rewritten)
	g, err := m.Graph(ctx, subject)
	for i := 0; err == nil; i++ {
		a, ok, err := g.Arc(ctx, 0, i)
		if !ok {
			return out.String(), err
		}
		show(g.Term(a.Target))
	}
	return "", err
}

func describe(flat *module.Flat) string {
	var out strings.Builder
	for _, statements := range [][]*module.Statement{flat.Memberships, flat.Equations, flat.Rules} {
		for _, s := range statements {
			fmt.Fprintln(&out, s.Kind, s.LHS, "->", s.RHS, s.Sort, s.Condition, s.Owise)
		}
	}
	return out.String()
}

// agree checks every evaluator against the plain one, and reports whether that ended in time.
func agree(t *testing.T, seed uint64, program *Program, subject *term.Term) bool {
	t.Helper()
	want, err := behaviour(&budget{t.Context(), 60}, program.NewMachine(bounded()), subject)
	if errors.Is(err, errTooLong) {
		return false
	} else if err != nil {
		t.Fatal(err)
	}
	for _, o := range []Options{{Tier: Bytecode}, {Tier: Bytecode, Stress: true}, {Tier: Native}, {Tier: Native, Stress: true}, {Plain: true, Stress: true}} {
		o.MaxMemory = 64 << 20
		if got, err := behaviour(&budget{t.Context(), 5000}, program.NewMachine(o), subject); err != nil || got != want {
			t.Fatalf("seed %d, %+v:\n%s%v\n got %s%v\nwant %s", seed, o, describe(program.flat), subject, got, err, want)
		}
	}
	return true
}

// seedsOrFewer returns how many random modules to try. An emulator runs the tests with -short.
func seedsOrFewer(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestCompiledTiersAgreeWithPlainEvaluator(t *testing.T) {
	compared, seeds := 0, seedsOrFewer(600)
	for seed := range seeds {
		w := enginetest.NewWorld(seed)
		flat, ops := w.Program()
		program := Compile(flat, nil)
		for range 6 {
			if agree(t, seed, program, w.Expression(3, ops, nil)) {
				compared++
			}
		}
	}
	if compared < 2*int(seeds) {
		t.Errorf("only %d computations were short enough to compare", compared)
	}
}
