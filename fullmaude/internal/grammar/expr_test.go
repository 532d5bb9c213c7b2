package grammar

import (
	"strings"
	"testing"

	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

// Each expression must print as text that reads back as the same.
func TestMixfixExpressions(t *testing.T) {
	g := &Grammar{Forms: []string{"F_", "F_G_", "_H_", "_I", "J(_,_)", "K[_|_]", "L_M N_END", "PAIR__"}}
	for _, c := range [][2]string{
		{"F A + B", "F A + B"},
		{"F (A + B) G C{V}", "F (A + B) G C{V}"},
		{"F F A G B", "F (F A G B)"},
		{"F A H B I H C", "(((F A) H B) I) H C"},
		{"A H F B * (sort S to T)", "A H (F (B * (sort S to T)))"},
		{"A I {V} * (op f to g)", "(A I){V} * (op f to g)"},
		{"J(A + B, F C){V}", "J(A + B, F C){V}"},
		{"K[A I | B] + K[F A]", "error: unexpected ] in this module expression; the form is: K [ _ | _ ]"},
		{"L A + B M N C I END I", "(L (A + B) M N (C I) END) I"},
		{"PAIR A (B I)", "PAIR A (B I)"},
		{"TUPLE[F A, B]", "TUPLE[F A,B]"},
		{"F + F{V} + F * (sort F to H)", "F + F{V} + F * (sort F to H)"},
		{"F I", "F I"},
		{"A H", "error: ends too soon"},
		{"F A B", "error: unexpected B"},
		{"F (A", "error: unexpected"},
	} {
		e, err := g.Expr(lexer.Tokens(c[0]))
		if message, fails := strings.CutPrefix(c[1], "error: "); fails {
			if err == nil || !strings.Contains(err.Error(), message) {
				t.Errorf("%s gives %v, want %s", c[0], err, c[1])
			}
		} else if err != nil || e.String() != c[1] {
			t.Errorf("%s gives %v and %v, want %s", c[0], e, err, c[1])
		} else if again, err := g.Expr(lexer.Tokens(c[1])); err != nil || again.String() != c[1] {
			t.Errorf("%s reads back as %v and %v", c[1], again, err)
		}
	}
}

func TestExpressions(t *testing.T) {
	for _, c := range [][2]string{
		{"(A + B) * (sort S{X, Y{Z}} to T)", "(A + B) * (sort S{X,Y{Z}} to T)"},
		{"A + B * (label a to b) + (C)", "A + B * (label a to b) + C"},
		{"(SET * (op _,_ to _;_ [prec 3 gather (e E)])){List{Nat}, X}", "(SET * (op _,_ to _;_ [prec 3 gather (e E)])){List{Nat}, X}"},
		{"M * (op f : [A,B] C ~> D to _,_, op (_ to _) to _[_])", "M * (op f : [A,B] [C] -> [D] to (_,_), op _to_ to (_[_]))"},
		{"M * (class C to D, attr C . a to b, msg m to n, strat s : S @ T to r)", "M * (class C to D, attr C . a to b, msg m to n, strat s : [S] @ [T] to r)"},
		{"LIST`{Nat`}", "LIST{Nat}"},
		{"TUPLE[2]{A, B}", "TUPLE[2]{A, B}"},
		{"A +", "error: ends too soon"},
		{"A B", "error: unexpected B"},
		{"A * (op f g)", "error: unexpected )"},
		{"A{}", "error: unexpected }"},
	} {
		e, err := new(Grammar).Expr(lexer.Tokens(c[0]))
		if message, fails := strings.CutPrefix(c[1], "error: "); fails {
			if err == nil || !strings.Contains(err.Error(), message) {
				t.Errorf("%s gives %v, want %s", c[0], err, c[1])
			}
		} else if err != nil || e.String() != c[1] {
			t.Errorf("%s gives %v and %v, want %s", c[0], e, err, c[1])
		}
	}
}
