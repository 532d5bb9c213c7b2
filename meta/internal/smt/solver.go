// Package smt decides formulas over Maude's SMT sorts with an outside solver, and rewrites modulo
// SMT (Rocha, Meseguer and Muñoz, 2014).
//
// The solver is a child process that lives across queries and speaks SMT-LIB 2. Only its exact
// answers sat and unsat are believed. Anything else leaves the query undecided, and the next query
// starts a new process.
package smt

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

// ErrUndecided is wrapped by the error of a query that the solver did not settle.
var ErrUndecided = errors.New("the formula is undecided")

// ErrNoSolver says that there is no solver to ask.
var ErrNoSolver = errors.New("the SMT commands need z3 or cvc5 on PATH: install one, for example with \"apt install z3\" or \"brew install z3\"")

// The environment variables that stand in for unset fields of a Solver.
const (
	ProgramVariable = "GOMAUDE_SMT"
	TimeoutVariable = "GOMAUDE_SMT_TIMEOUT"
)

const defaultTimeout = time.Minute

// A Solver starts its process on first use. The zero value is ready, and is safe for concurrent use.
type Solver struct {
	// Program is the name or path of z3 or cvc5. The default is the first of them on PATH.
	Program string
	// Timeout bounds one query. The default is a minute.
	Timeout time.Duration

	mu      sync.Mutex
	process *process
}

type process struct {
	name    string
	input   io.Writer
	output  *bufio.Reader
	kill    func()
	cleanup runtime.Cleanup
}

// Close ends the process, if there is one. The solver can still be used.
func (s *Solver) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
}

func (s *Solver) stop() {
	if p := s.process; p != nil {
		p.cleanup.Stop()
		p.kill()
		s.process = nil
	}
}

func (s *Solver) find() (string, error) {
	if name := cmp.Or(s.Program, os.Getenv(ProgramVariable)); name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("%v; %w", err, ErrNoSolver)
		}
		return path, nil
	}
	for _, name := range []string{"z3", "cvc5"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", ErrNoSolver
}

func (s *Solver) timeout() (time.Duration, error) {
	text := os.Getenv(TimeoutVariable)
	if s.Timeout > 0 || text == "" {
		return cmp.Or(max(s.Timeout, 0), defaultTimeout), nil
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf("%s is %q, which is not a duration such as 30s", TimeoutVariable, text)
	}
	return limit, nil
}

func (s *Solver) start() error {
	path, err := s.find()
	if err != nil {
		return err
	}
	name, args := filepath.Base(path), []string{"-in", "-smt2"}
	if strings.Contains(name, "cvc") {
		args = []string{"--incremental", "--lang=smt2"}
	} else if isZ3(name) {
		args = append(args, "combined_solver.solver2_timeout=1000", "combined_solver.solver2_unknown=2")
	}
	command := exec.Command(path, args...)
	input, err := command.StdinPipe()
	if err != nil {
		return err
	}
	output, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	release, err := launch(command)
	if err != nil {
		return fmt.Errorf("%v; %w", err, ErrNoSolver)
	}
	p := &process{name: name, input: input, output: bufio.NewReader(output), kill: func() {
		command.Process.Kill() // it may have ended already
		command.Wait()         // this closes the pipes; how it ended is of no use
		release()
	}}
	p.cleanup = runtime.AddCleanup(p, func(kill func()) { kill() }, p.kill)
	s.process = p
	return nil
}

// Within a scope z3 uses its incremental solver, which is thirty times as quick on an easy query, but
// weaker. So it is told to hand what that does not settle in a second to its default tactic. It
// fails to on nonlinear arithmetic, which therefore goes to that tactic at once.
func isZ3(program string) bool { return strings.Contains(program, "z3") }

// ask reports whether the assertions of a script can hold. It runs them in a scope of their own.
func (s *Solver) ask(ctx context.Context, script string, nonlinear bool) (satisfiable bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	limit, err := s.timeout()
	if err != nil {
		return false, err
	}
	// Closing the last scope now, and not after its answer, ties any complaint to a query.
	preamble := "(pop 1)\n"
	if s.process == nil {
		preamble = "(set-logic ALL)\n"
		if err := s.start(); err != nil {
			return false, err
		}
	}
	p, question := s.process, "(check-sat)\n"
	if nonlinear && isZ3(p.name) {
		question = "(check-sat-using default)\n"
	}
	script = preamble + "(push 1)\n" + script + question
	answers := make(chan string, 1)
	go io.WriteString(p.input, script) // a failure shows as a missing answer
	go func() {
		line, _ := p.output.ReadString('\n')
		answers <- strings.TrimSpace(line)
	}()
	timer := time.NewTimer(limit)
	defer timer.Stop()
	select {
	case <-ctx.Done():
		err = ctx.Err()
	case <-timer.C:
		err = fmt.Errorf("%w: %s gave no answer in %v (see %s)", ErrUndecided, p.name, limit, TimeoutVariable)
	case answer := <-answers:
		switch answer {
		case "sat", "unsat":
			return answer == "sat", nil
		case "":
			err = fmt.Errorf("%w: %s ended without an answer", ErrUndecided, p.name)
		default:
			err = fmt.Errorf("%w: %s answered %.200s", ErrUndecided, p.name, answer)
		}
	}
	s.stop()
	return false, err
}
