package tools

import (
	"testing"

	"github.com/gomaude/gomaude/fullmaude"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// The module has none of the properties, and the test makes up a proof of each.
func TestAWitnessWinsOverAProof(t *testing.T) {
	session := fullmaude.New(fullmaude.Options{})
	defer session.Close()
	err := session.Exec(t.Context(), "test", `mod M is sort S . ops a b : -> S [ctor] . ops f g h : S -> S .
		eq f(X:S) = a . eq f(b) = b . eq g(a) = a . eq h(b) = h(b) . rl g(a) => b . endm`)
	if err != nil {
		t.Fatal(err)
	}
	m, err := session.Module(t.Context(), "M")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range verdict.Properties() {
		for _, assumed := range [][]verdict.Property{nil, {verdict.Termination}} {
			r := &verdict.Result{Property: p, Verdict: verdict.Holds, Proof: []string{"by wishing"}, Assumed: assumed}
			// A proof from a false assumption is no fault of ours.
			if attack(t.Context(), spec.New(m), r); r.Verdict != verdict.Fails || (r.Bug != "") != (assumed == nil) {
				t.Errorf("assuming %v: %s", assumed, r.Text())
			}
		}
	}
}
