package grammar

import (
	"errors"
	"testing"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

// FuzzGrammar parses a unit. Every fault must have a position, what is read directly must be what
// the tags give, and an import must parse again from the way it prints.
func FuzzGrammar(f *testing.F) {
	for _, seed := range []string{
		"fmod A{X :: T, Y :: U + V} is pr (B + C){X, W{Y}} * (sort S{X} to R, op f : [A,B] ~> C to (_,_) [prec 3 gather (e E)], label a to b) . sorts S T{X} . subsorts S < T{X} < U . endfm",
		"mod B is ops a (_,_) : S [S] ~> S [ctor left id: a metadata \"m\" latex (\\a) frozen (1) strat (1 0) format (d r o) poly (1)] . vars X Y : [S] . vars Z S .\n var W : S . endm",
		"fmod C is op q : -> S [special (id-hook H (x) op-hook s (a : S ~> S) term-hook t (a))] . inc TUPLE[2]{A, B} * (attr C . a to b, class C to D, msg m to n) . endfm",
		"omod D is class C{X} | a : S, b : [T] . subclass C < D . msgs m n : -> Msg . strats s t : S @ S [metadata \"m\"] . endom",
		"view V{Y :: T} from T to M{Y} is sort E to S{Y} . var X : E . op f(X) to term 0 . op g : E -> E to h . strat s to expr idle . endv",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		l := lexer.New("fuzz", input, 1)
		first, _ := l.Begin()
		if _, ok := module.KindOf(first.Text); !ok && first.Text != "view" {
			return
		}
		text, err := l.Unit(first)
		if err != nil {
			return
		}
		check := func(d *source.Diagnostic) {
			if !d.Pos.IsValid() {
				t.Errorf("%q has no position", d.Message)
			}
		}
		g := &Grammar{Report: check}
		var u *module.Unit
		if first.Text == "view" {
			_, err = g.View(text)
		} else {
			u, err = g.Unit(text)
		}
		if d, ok := errors.AsType[*source.Diagnostic](err); ok {
			check(d)
		} else if err != nil {
			t.Errorf("%v is no diagnostic", err)
		}
		for _, tokens := range append(text.Declarations, text.Header) {
			if len(tokens) < maxNesting && !lexer.IsStatement(tokens[0].Text) {
				agreeOnPhrase(t, tokens, first.Text == "view")
			}
		}
		if u == nil {
			return
		}
		for _, i := range u.Imports {
			printed := i.Expr.String()
			if again, err := new(Grammar).Expr(lexer.Tokens(printed)); err != nil || again.String() != printed {
				t.Errorf("an import prints as %s, which parses as %v, %v", printed, again, err)
			}
		}
	})
}
