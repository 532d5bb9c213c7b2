package engine

import (
	"errors"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/native"
)

// TestRefusedCodeFallsBack lets the room for machine code run out at many points of a computation.
func TestRefusedCodeFallsBack(t *testing.T) {
	if !native.Supported {
		t.Skip("this processor has no back end")
	}
	const shares = 5
	refusals, seeds := 0, seedsOrFewer(150)
	for seed := range seeds {
		w := enginetest.NewWorld(seed)
		flat, ops := w.Program()
		subject := w.Expression(3, ops, nil)
		if _, err := behaviour(&budget{t.Context(), 60}, Compile(flat, nil).NewMachine(bounded()), subject); errors.Is(err, errTooLong) {
			continue
		}
		run := func(bytes int) (*Program, string, Stats) {
			program := Compile(flat, nil)
			program.code().LimitCode(bytes)
			m := program.NewMachine(Options{Tier: Native, Stress: true})
			got, err := behaviour(t.Context(), m, subject)
			if err != nil {
				t.Fatalf("seed %d, %d bytes: %v", seed, bytes, err)
			}
			return program, got, *m.Stats
		}
		whole, want, wantStats := run(0)
		for share := range shares {
			bytes := whole.code().Code().Used()*(share+1)/shares - 1
			program, got, stats := run(bytes)
			if got != want || stats != wantStats {
				t.Fatalf("seed %d, %d bytes:\n%s%v\n got %s%+v\nwant %s%+v", seed, bytes, describe(flat), subject, got, stats, want, wantStats)
			}
			if code := program.code().Code(); code != nil && !code.Hold() {
				refusals++
			}
		}
	}
	if refusals < 4*int(seeds)/3 {
		t.Errorf("code was refused in only %d runs", refusals)
	}
}
