package main

import (
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// BenchmarkPrograms runs testdata/benchmarks. It is there to be profiled.
func BenchmarkPrograms(b *testing.B) {
	programs, err := filepath.Glob("../../testdata/benchmarks/*/*.maude")
	if err != nil || len(programs) == 0 {
		b.Fatalf("no benchmarks: %v", err)
	}
	for _, program := range programs {
		b.Run(strings.TrimSuffix(filepath.Base(program), ".maude"), func(b *testing.B) {
			for b.Loop() {
				if _, stderr, status := gomaude("", "--strict", "-no-advise", program); status != 0 {
					b.Fatal(stderr)
				}
			}
		})
	}
}

// BenchmarkParentheses enters and runs the same inputs without and with parentheses, in turn, and
// reports the median ratio of their times.
func BenchmarkParentheses(b *testing.B) {
	numbered := func(n int, templates ...string) (all []string) {
		for i := range n {
			for _, template := range templates {
				all = append(all, strings.ReplaceAll(template, "#", strconv.Itoa(i)))
			}
		}
		return all
	}
	const relay = `omod RELAY# is protecting NAT .
		op o : Nat -> Oid [ctor] .
		class Node | next : Oid, seen : Nat, id : Nat, up : Bool, load : Nat .
		msg baton : Oid Nat -> Msg .
		vars A B : Oid .  vars N K : Nat .
		rl baton(A, s N) < A : Node | next : B, seen : K > => < A : Node | seen : s K > baton(B, N) .
		op ring : Nat -> Configuration .
		eq ring(0) = none .
		eq ring(s N) = < o(N) : Node | next : o(s N rem 8), seen : 0, id : N, up : true, load : # > ring(N) .
		endom`
	table := strings.Join(numbered(2000, "op k# : Nat -> Nat . eq k#(0) = # . ceq k#(s N) = k#(N) * 2 + 1 if N < # ."), "\n")
	for _, workload := range []struct {
		name   string
		inputs []string
	}{
		{"large-module", []string{"fmod TABLE is protecting NAT . var N : Nat .\n" + table + "\nendfm", "reduce k1999(100) ."}},
		{"large-imports", numbered(100, "fmod UP# is protecting META-LEVEL . op t : -> Term . eq t = upTerm(#) . endfm", "reduce t .")},
		{"object-modules", numbered(200, relay, "rewrite ring(8) baton(o(0), 3) .")},
		{"object-rewriting", numbered(1, relay, "rewrite ring(8) baton(o(0), 1000000) .")},
		{"object-search", numbered(1, relay, "search ring(8) baton(o(0), 40) baton(o(2), 40) baton(o(5), 40) =>! C:Configuration .")},
	} {
		b.Run(workload.name, func(b *testing.B) {
			programs := [2]string{strings.Join(workload.inputs, "\n"), "(" + strings.Join(workload.inputs, ")\n(") + ")"}
			var without, ratios []float64
			for b.Loop() {
				var seconds [2]float64
				for turn := range programs {
					i := (turn + len(ratios)) % 2 // each goes first as often
					runtime.GC()
					start := time.Now()
					if _, stderr, status := gomaude(programs[i]+"\n", "--strict", "-no-advise"); status != 0 {
						b.Fatal(stderr)
					}
					seconds[i] = time.Since(start).Seconds()
				}
				without, ratios = append(without, seconds[0]), append(ratios, seconds[1]/seconds[0])
			}
			median := func(all []float64) float64 { return slices.Sorted(slices.Values(all))[len(all)/2] }
			b.ReportMetric(median(without), "s-without")
			b.ReportMetric(median(ratios), "with/without")
		})
	}
}
