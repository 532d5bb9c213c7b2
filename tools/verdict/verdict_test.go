package verdict

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlyThePremisesAtTheRootAreMissing(t *testing.T) {
	termination := &Result{Property: Termination}
	termination.Openf("a cycle is left")
	confluence, coherence := &Result{Property: ChurchRosser}, &Result{Property: Coherence}
	confluence.RestOn(termination.Conclude())
	coherence.RestOn(termination)
	coherence.RestOn(confluence.Conclude())
	if coherence.Conclude(); coherence.Verdict != Unknown || !slices.Equal(coherence.Missing, []Property{Termination}) {
		t.Errorf("got %s", coherence.JSON())
	}
	if coherence.Openf("an overlap is left"); coherence.Conclude().Missing != nil {
		t.Errorf("more than a premise is missing in %s", coherence.JSON())
	}
}

func TestACheckThatIsCutShortKeepsFewObligations(t *testing.T) {
	r := &Result{Property: ChurchRosser}
	r.Open(Finding{Message: "not examined", Unexamined: true})
	for i := range 500 {
		r.Open(Finding{Message: Count(i, "pair"), Details: make([]string, 100)})
	}
	r.CutShort("time is up")
	text := r.Text()
	if r.Verdict != Unknown || len(r.Findings) != 1+maxLeft || strings.Count(text, "\n") > 20 ||
		!strings.Contains(text, "first 3 of 500") || strings.Contains(text, "not examined") {
		t.Errorf("got %s", text)
	}
}

func TestAProofThatIsCutShortIsNone(t *testing.T) {
	r := &Result{Property: Termination, Proof: []string{"so far, so good"}}
	if r.CutShort("time is up"); r.Verdict != Unknown || r.Proof != nil {
		t.Errorf("got %s", r.Text())
	}
}
