package tools_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var mutate = flag.Bool("mutate", false, "take each safeguard out in turn, and see whether the random modules notice")

// A mutation takes out one safeguard, by replacing some text in a file. To save time, it is tried
// only on the modules that match the regular expression having.
type mutation struct{ name, having, file, old, new string }

var mutations = []mutation{
	{"collapse by identity", "(?s)id:.*:=", "termination/pairs.go", "c.vanishings(patternsOf(a.all[i]))", "c.vanishings(patternsOf(a.all[i])[:1])"},
	{"collapse by idem", "(?s)idem.*:=", "termination/features.go", "return f.Idem })", "return f.Idem && len(st.Condition) == 0 })"},
	{"result of a built-in", "eq (3|true) =", "internal/feature/statement.go", "r.note(StatementOnValues, ", "r.note(StatementOnValues, false && "},
	{"membership in a lazy argument", "(?s)strat.*cmb", "internal/feature/statement.go", "r.note(ConditionalMembership, len(mb.Condition) > 0)\n\tr.note(LazyMembership, ", "r.note(LazyMembership, false && "},
	{"membership through leastSort", "leastSort", "internal/feature/operator.go", `case "metaUpTerm",`, `case "metaLeastSort", "metaUpTerm",`},
	{"empty sort", "Void", "internal/spec/sorts.go", "return !s.Inhabited(sort) || s.soft[sort] &&", "return s.soft[sort] &&"},
	{"order of strings", "range.*if .*351", "internal/prove/encode.go", "\tif less == nil {\n", "\tif x, ok := a.Text(); ok {\n\t\ty, _ := b.Text()\n\t\treturn x < y\n\t}\n\tif less == nil {\n"},
	{"renamed connective", "(?s)_and_ to.* (and|or) ", "internal/prove/builtin.go", "name = c.connectiveOf(f)", "if c.connectiveOf(f) != \"\" {\n\t\t\tname = strings.Trim(f.Name, \"_\")\n\t\t}"},
	{"view to a partial operator", "~> Bool", "internal/spec/origin.go", "&& !s.isAlteredByView(st, originals[st.Pos])", "&& (true || !s.isAlteredByView(st, originals[st.Pos]))"},
	{"third truth value", "maybe", "internal/lemma/understood.go", "delete(reasons, feature.ExtendedBool)", ""},
}

// TestMutations shows that the random modules find wrong proofs, by bringing known ones back. That
// builds the package once for each, so without -mutate it only checks that the mutations still fit.
func TestMutations(t *testing.T) {
	missed := 0
	for _, m := range mutations {
		t.Run(m.name, func(t *testing.T) {
			text, err := os.ReadFile(m.file)
			if err != nil || !strings.Contains(string(text), m.old) {
				t.Fatalf("%s no longer has %q (%v)", m.file, m.old, err)
			}
			if !*mutate {
				return
			}
			overlay := writeOverlay(t, m.file, strings.Replace(string(text), m.old, m.new, 1))
			output, _ := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, "-vet=off", "-timeout=0", "-run", "WrongProof", ".",
				"-first", "-having", m.having, fmt.Sprint("-limit=", *limit), fmt.Sprint("-seed=", *firstSeed), fmt.Sprint("-specifications=", *specifications)).CombinedOutput()
			found := regexp.MustCompile(`seed \d+: [^\n]* of RANDOM: (?s:.*)endm`).Find(output)
			if bytes.Contains(output, []byte("[build failed]")) {
				t.Fatalf("%s", output)
			} else if found == nil {
				missed, found = missed+1, append([]byte("no wrong proof was found: "), output...)
			}
			t.Logf("%s", found)
		})
	}
	if 2*missed >= len(mutations) {
		t.Errorf("%d of %d mutations went unnoticed", missed, len(mutations))
	}
}

// writeOverlay returns the name of a file that tells the go command to read text in place of file.
func writeOverlay(t *testing.T, file, text string) string {
	folder := t.TempDir()
	mutant, overlay := filepath.Join(folder, "mutant.go"), filepath.Join(folder, "overlay.json")
	original, err := filepath.Abs(file)
	description, jsonErr := json.Marshal(map[string]map[string]string{"Replace": {original: mutant}})
	if err = errors.Join(err, jsonErr, os.WriteFile(mutant, []byte(text), 0o600), os.WriteFile(overlay, description, 0o600)); err != nil {
		t.Fatal(err)
	}
	return overlay
}
