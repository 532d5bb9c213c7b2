package prelude_test

import (
	"strings"
	"testing"

	"github.com/gomaude/gomaude/fullmaude"
	"github.com/gomaude/gomaude/prelude"
)

// Units are built on first use, so only this test shows a fault in one that is rarely used.
func TestEveryUnitBuildsWithoutRemark(t *testing.T) {
	for library := range strings.FieldsSeq("prelude model-checker linear machine-int term-order metaInterpreter smt file socket process time prng extension extension-tools") {
		var remarks strings.Builder
		s := fullmaude.New(fullmaude.Options{Stderr: &remarks})
		text := "load " + library + "\n"
		for _, u := range prelude.Units(library) {
			if u.Keyword == "view" {
				text += "show view " + u.Name + " .\n"
			} else {
				text += "show all " + u.Name + " .\n"
			}
		}
		if err := s.Exec(t.Context(), library, text); err != nil || remarks.Len() > 0 {
			t.Errorf("%s: %v\n%s", library, err, remarks.String())
		}
	}
}
