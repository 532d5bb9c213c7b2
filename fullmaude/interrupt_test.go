package fullmaude_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/gomaude/gomaude/fullmaude"
)

// Each of these computations would take years, and rewrites nothing meanwhile.
const endless = `load model-checker
mod ENDLESS is
  protecting NAT-LIST + QID-LIST .  including MODEL-CHECKER + LOOP-MODE * (sort State to LoopState) + CONFIGURATION .
  sorts Book Shelf Row Tree Odd .
  subsorts Book < Shelf Row .  subsort Odd < Tree .
  op book : Nat -> Book .  op rare : -> Book .
  op _&_ : Shelf Shelf -> Shelf [assoc comm] .
  op _;_ : Row Row -> Row [assoc] .
  op stock : Nat -> Shelf .  op row : Nat -> Row .
  vars A B C D E F G H : Book .  var S : Shelf .  vars P Q R U V W X Y : Row .  vars M N : Nat .  vars T T' : Tree .
  eq stock(0) = book(0) .  eq stock(s N) = book(s N) & stock(N) .
  eq row(0) = book(0) .  eq row(s N) = book(s N) ; row(N) .

  ops picks cuts : Shelf -> Bool .  op same : Tree Tree -> Bool .  ops tries outer : Nat -> Bool .
  ceq picks(A & B & C & D & E & F & G & H & S) = true if H = rare .
  ceq cuts(P ; A ; Q ; B ; R ; C ; U ; D ; V ; E ; W ; F ; X ; G ; Y) = true if G = rare .
  op leaf : -> Tree .  op fan : Tree Tree Tree Tree Tree Tree Tree Tree Tree Tree Tree Tree -> Tree .
  ops grow wide : Tree Nat -> Tree .
  eq grow(T, 0) = T .  eq grow(T, s N) = grow(fan(T, T, T, T, T, T, T, T, T, T, T, T), N) .
  eq same(T, T) = true .
  ceq tries(s N) = true if tries(N) .  ceq tries(s N) = false if tries(N) .
  eq outer(N) = not picks(stock(N)) .
  op box : Shelf -> Tree .
  cmb box(A & B & C & D & E & F & G & H & S) : Odd if H = rare .

  op at : Shelf -> State .  op done : -> State .  op p : -> Prop .
  crl [stuck] : at(A & B & C & D & E & F & G & H & S) => done if H = rare .
  op o : -> Oid .  op m : Oid Shelf -> Msg [msg] .  op k : -> Cid .
  crl < o : k | none > m(o, A & B & C & D & E & F & G & H & S) => none if H = rare .
  op keep : State -> LoopState .
endm
`

// TestInterruptEndsEveryCommand fails by never ending.
func TestInterruptEndsEveryCommand(t *testing.T) {
	const pattern = "A & B & C & D & E & F & G & H & S"
	commands := map[string]string{
		"reduce outer(100) .":     "reducing picks, within outer",
		"reduce cuts(row(400)) .": "reducing cuts",
		"reduce same(grow(leaf, 12), grow(fan(leaf, leaf, leaf, leaf, leaf, leaf, leaf, leaf, leaf, leaf, leaf, leaf), 11)) .": "reducing same",
		"reduce tries(60) .":       "reducing tries",
		"reduce box(stock(100)) .": "reducing box",
		"reduce in META-LEVEL : metaReduce(['ENDLESS], 'outer['s_^100['0.Zero]]) .": "picks, within outer, within metaReduce",
		"reduce modelCheck(at(stock(100)), [] p) .":                                 "modelCheck",
		"rewrite at(stock(100)) .":                                                  "",
		"frewrite at(stock(100)) .":                                                 "",
		"erewrite < o : k | none > m(o, stock(100)) .":                              "",
		"srewrite at(stock(100)) using stuck .":                                     "",
		"dsrewrite at(stock(100)) using stuck .":                                    "",
		"search at(stock(100)) =>! Z:State .":                                       "",
		"search stock(100) =>* " + pattern + " such that H = rare .":                "",
		"match N <=? 100 such that " + pattern + " := stock(N) /\\ H = rare .":      "",
		"xmatch N <=? 100 such that outer(N) .":                                     "",
		"loop [nil, keep(at(stock(100))), nil] .":                                   "",
		"get variants outer(100) .":                                                 "",
		"variant unify outer(100) =? true .":                                        "",
		"vu-narrow outer(100) =>* true .":                                           "",
	}
	for name, options := range map[string]fullmaude.Options{"bytecode": {Tier: fullmaude.Bytecode}, "native": {Tier: fullmaude.Native}, "plain": {}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var s *fullmaude.Session
			var timer *time.Timer
			var delay time.Duration
			options.AllowLoad = true
			s = fullmaude.New(options, func(r *fullmaude.Registry) {
				r.BeforeRun(func(run *fullmaude.Run) {
					run.Options.Plain = name == "plain"
					timer = time.AfterFunc(delay, s.Interrupt)
				})
			})
			defer s.Close()
			if err := s.Exec(t.Context(), "endless", endless); err != nil {
				t.Fatal(err)
			}
			for command, where := range commands {
				// On a busy machine, the interrupt may come before the command is in its loop.
				for delay = 20 * time.Millisecond; ; delay *= 4 {
					err := s.Exec(t.Context(), "command", "select ENDLESS .\n"+command+"\n")
					timer.Stop()
					if !errors.Is(err, fullmaude.ErrInterrupted) {
						t.Fatalf("%s: got %v", command, err)
					}
					if name == "plain" || strings.Contains(err.Error(), where) {
						break
					}
					if delay > 5*time.Second {
						t.Fatalf("%s: got %v, want %q", command, err, where)
					}
				}
			}
		})
	}
}
