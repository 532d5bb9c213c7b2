package engine

import (
	"context"
	"errors"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

func eachTier(t *testing.T, test func(*testing.T, Options)) {
	t.Run("bytecode", func(t *testing.T) { test(t, Options{Tier: Bytecode}) })
	t.Run("native", func(t *testing.T) { test(t, Options{Tier: Native}) })
}

func TestMillionLevels(t *testing.T) {
	const depth = 1_000_000
	w := enginetest.NewWorld(0)
	n, a := w.Signature.Var("N", w.Signature.Sort("Nat")), w.Apply("a")
	// The recursion is in the first argument of h, which no loop on the last one helps with.
	program := Compile(&module.Flat{Signature: w.Signature, Equations: []*module.Statement{
		enginetest.Equation(w.Apply("f0", w.Nat(0)), a),
		enginetest.Equation(w.Apply("f0", w.Apply("s", n)), w.Apply("h", w.Apply("f0", n), n)),
	}}, nil)
	eachTier(t, func(t *testing.T, o Options) {
		m := program.NewMachine(o)
		same, err := m.Reduce(t.Context(), w.Apply("==", w.Apply("f0", w.Nat(depth)), w.Apply("f0", w.Apply("+", w.Nat(1), w.Nat(depth-1)))))
		if err != nil || same.Symbol != w.Signature.True {
			t.Fatalf("got %v, %v", same, err)
		}
		deep, err := m.Reduce(t.Context(), w.Apply("f0", w.Nat(depth)))
		levels := 0
		for ; err == nil && len(deep.Args) > 0; deep = deep.Args[0] {
			levels++
		}
		if levels != depth {
			t.Errorf("got %d levels, %v", levels, err)
		}
	})
}

func TestRunawayComputations(t *testing.T) {
	w := enginetest.NewWorld(0)
	x, a := w.Signature.Var("X", w.Signature.Sort("Any")), w.Apply("a")
	program := Compile(&module.Flat{Signature: w.Signature, Equations: []*module.Statement{
		enginetest.Equation(w.Apply("f0", x), w.Apply("g", w.Apply("f0", x))),
		enginetest.Equation(w.Apply("f1", x, a), w.Apply("f1", w.Apply("g", x), a)),
		enginetest.Equation(w.Apply("f4", x, x, x), w.Apply("f4", x, x, x)),
	}}, nil)
	eachTier(t, func(t *testing.T, o Options) {
		o.MaxMemory = 16 << 20
		m := program.NewMachine(o)
		var lack *MemoryError
		if _, err := m.Reduce(t.Context(), w.Apply("f0", a)); !errors.As(err, &lack) || lack.Operator != "f0" {
			t.Errorf("endless recursion: got %v", err)
		}
		if _, err := m.Reduce(t.Context(), w.Apply("f1", a, a)); !errors.As(err, &lack) || lack.Operator != "" {
			t.Errorf("endless growth: got %v", err)
		}
		if _, err := m.Reduce(&budget{context.Background(), 100}, w.Apply("f4", a, a, a)); !errors.Is(err, errTooLong) {
			t.Errorf("endless loop: got %v", err)
		}
		if got, err := m.Reduce(t.Context(), w.Apply("+", w.Nat(2), w.Nat(3))); err != nil || !term.Equal(got, w.Nat(5)) {
			t.Errorf("afterwards: got %v, %v", got, err)
		}
	})
}

func TestLoopThroughLazyArgumentNeedsNoMemory(t *testing.T) {
	w := enginetest.NewWorld(0)
	n, x := w.Signature.Var("N", w.Signature.Sort("Nat")), w.Signature.Var("X", w.Signature.Sort("Any"))
	program := Compile(&module.Flat{Signature: w.Signature, Equations: []*module.Statement{
		enginetest.Equation(w.Apply("unless", w.Apply("false"), x), x),
		enginetest.Equation(w.Apply("unless", w.Apply("true"), x), w.Apply("a")),
		enginetest.Equation(w.Apply("f0", n), w.Apply("unless", w.Apply("<", w.Nat(300_000), n), w.Apply("f0", w.Apply("s", n)))),
	}}, nil)
	eachTier(t, func(t *testing.T, o Options) {
		o.MaxMemory = 2 << 20
		if got, err := program.NewMachine(o).Reduce(t.Context(), w.Apply("f0", w.Nat(0))); err != nil || got.Symbol != w.Op("a") {
			t.Errorf("got %v, %v", got, err)
		}
	})
}
