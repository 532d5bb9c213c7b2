package assist_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/fullmaude"
)

func TestComplete(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "specs"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"spare.maude", "specs/two words.maude", "specs/.hidden"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := fullmaude.New(fullmaude.Options{AllowLoad: true, Dir: dir})
	const shop = "fmod SHOP is sorts Item Inventory . op _costs_ : Item Item -> Bool . op count : -> Item . var Coin : Item . endfm"
	const extension = `load extension
fmod AUDITS is
  protecting EXTENSION .
  op audit_against_ : Module View -> Command [ctor] .
  op TAXED_ : Module -> ModuleExpression [ctor] .
endfm
extend with AUDITS .
`
	if err := s.Exec(t.Context(), "shop", extension+shop); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		line      string
		continued bool
		want      string
	}{
		{"redu", false, "reduce"},
		{"(fmo", false, "fmod"},
		{"debug frew", false, "frewrite"},
		{"help sea", false, "search"},
		{"show s", false, "sds search sorts strats summary"},
		{"show sorts SH", false, "SHOP"},
		{"show view Nat", false, "Nat Nat0 Nat< Nat<="},
		{"set trace w", false, "whole"},
		{"set trace subst ", false, "off on"},
		{"set include CONV", false, "CONVERSION"},
		{"select LIST{Qi", false, "Qid Qid0"},
		{"red in NAT-", false, "NAT-LIST"},
		{"red in NAT : 1 + gc", false, "gcd"},
		{"red count co", false, "costs count"},
		{"red f(Co", false, "Coin"},
		{"red X:I", false, "Inventory Item"},
		{"  subs", true, "subsort subsorts"},
		{"  pr QID-", true, "QID-LIST QID-SET"},
		{"  op f : It", true, "Item"},
		{"aud", false, "audit"},
		{"audit SH", false, "SHOP"},
		{"audit SHOP ag", false, "against"},
		{"audit SHOP against Qid", false, "Qid Qid0"},
		{"select TA", false, "TAXED"},
		{"help TA", false, "TAXED"},
		{"TA", false, ""},
		{"load sp", false, "spare.maude specs/"},
		{"load specs/", false, "two words.maude"},
		{"red in MISSING : co", false, ""},
	} {
		word, completions := s.Complete(c.line, c.continued)
		if got := strings.Join(completions, " "); got != c.want || !strings.HasSuffix(c.line, word) {
			t.Errorf("%q completes %q to %q, want %q", c.line, word, got, c.want)
		}
	}
	if _, files := fullmaude.New(fullmaude.Options{Dir: dir}).Complete("load sp", false); files != nil {
		t.Errorf("a session without access to files lists %q", files)
	}
}
