package fullmaude_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude"
)

func Example() {
	ctx := context.Background()
	s := fullmaude.New(fullmaude.Options{})
	defer s.Close()
	err := s.Exec(ctx, "collatz", `
		mod COLLATZ is
		  protecting NAT .
		  sort State .
		  op at : Nat -> State .
		  var N : Nat .
		  crl at(N) => at(N quo 2) if 2 divides N .
		  crl at(N) => at(3 * N + 1) if not 2 divides N /\ N > 1 .
		endm`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Eval(ctx, "rewrite [3] at(7) .")
	if err != nil {
		log.Fatal(err)
	}
	m, _ := s.Module(ctx, "COLLATZ")
	fmt.Println(result.Sort, result.Symbol.Name, m.Print(result.Args[0]))
	// Output: State at 34
}

func ExampleRegistry_command() {
	arity := func(r *fullmaude.Registry) {
		r.Command(fullmaude.Command{
			Keywords: "arity", Usage: "[in MODULE :] TERM .",
			Help: "Counts the arguments of a term.",
			Run: func(ctx context.Context, c *fullmaude.Call) error {
				if _, err := c.In(); err != nil {
					return err
				}
				t, err := c.Term(ctx)
				if err == nil {
					c.Printf("%d\n", len(term.Normalize(t).Args))
				}
				return err
			},
		})
	}
	s := fullmaude.New(fullmaude.Options{Stdout: os.Stdout}, arity)
	defer s.Close()
	s.Exec(context.Background(), "example", "arity in NAT : 1 + (2 + 3) .")
	// Output: 3
}

func ExampleRegistry_special() {
	reversal := func(r *fullmaude.Registry) {
		r.Special("Reversal", func(*term.Symbol) fullmaude.Special {
			return func(_ context.Context, c *fullmaude.SpecialCall) (*term.Term, error) {
				text, ok := c.Arg(0).Text()
				if !ok {
					return nil, nil // left to the equations
				}
				letters := []byte(text)
				slices.Reverse(letters)
				return term.NewText(c.Arg(0).Symbol, string(letters)), nil
			}
		})
		r.Library("reversal", `
			fmod REVERSAL is
			  protecting STRING .
			  op backwards : String -> String [special (id-hook Reversal)] .
			endfm`)
	}
	s := fullmaude.New(fullmaude.Options{}, reversal)
	defer s.Close()
	result, _ := s.Eval(context.Background(), "load reversal\nreduce backwards(\"stressed\") .")
	fmt.Println(result)
	// Output: "desserts"
}

func ExampleRegistry_expression() {
	// ENUM[a, b, c] is a module with those constants, and so is "enum NAME a b c end".
	enumeration := func(name string, constants []string) *module.Unit {
		sort := module.Type{Name: "Enum"}
		return &module.Unit{Name: name, Sorts: [][]module.Type{{sort}}, Ops: []module.OpDecl{{Names: constants, Range: sort, Ctor: true}}}
	}
	enums := func(r *fullmaude.Registry) {
		r.Expression(fullmaude.Expression{
			Name: "ENUM",
			Evaluate: func(_ context.Context, operands []*module.Expr, _ module.Resolver) (*module.Unit, error) {
				var names []string
				for _, e := range operands {
					names = append(names, e.Name)
				}
				return enumeration("", names), nil
			},
		})
		r.Unit(fullmaude.UnitKind{
			Keyword: "enum", End: "end",
			Define: func(_ context.Context, c *fullmaude.Call) error {
				if len(c.Args) < 3 {
					return c.Errorf("expected a name and some constants")
				}
				return c.Define(enumeration(c.Args[0].Text, token.Texts(c.Args[1:len(c.Args)-1])))
			},
		})
	}
	s := fullmaude.New(fullmaude.Options{Stdout: os.Stdout}, enums)
	defer s.Close()
	s.Exec(context.Background(), "example", `
		enum SUITS clubs hearts end
		parse in SUITS + ENUM[red, black] * (sort Enum to Colour) : hearts .
		parse black .`)
	// Output:
	// Enum: hearts
	// Colour: black
}

func ExampleRegistry_mixfix() {
	// "M with c" is M with a constant c of its last sort.
	with := func(r *fullmaude.Registry) {
		r.Expression(fullmaude.Expression{
			Mixfix: "_with_",
			Evaluate: func(_ context.Context, operands []*module.Expr, r module.Resolver) (*module.Unit, error) {
				m, err := r.Module(operands[0])
				if err != nil {
					return nil, err
				}
				sorts := m.All.Sorts
				return &module.Unit{
					Imports: []module.Import{{Mode: module.Including, Expr: operands[0]}},
					Ops:     []module.OpDecl{{Names: []string{operands[1].Name}, Range: module.TypeOf(sorts[len(sorts)-1])}},
				}, nil
			},
		})
	}
	s := fullmaude.New(fullmaude.Options{Stdout: os.Stdout}, with)
	defer s.Close()
	s.Exec(context.Background(), "example", `
		fmod PILES{X :: TRIV} is protecting LIST{X} with todo with done . endfm
		parse in PILES{Nat} : todo .`)
	// Output: List{Nat}: todo
}
