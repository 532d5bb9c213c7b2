package session

// In Full Maude, "in M :" holds for one command, where in Core Maude it selects M. So after input
// in parentheses has named a module in passing, that is the current module, but the next command in
// parentheses goes to the standing one: that which was last entered or selected.

import (
	"errors"

	"github.com/gomaude/gomaude/core/mixfix"
)

// InPassing says that the current module, which the command has just chosen, is to be the standing
// one only if the command has no parentheses.
func (c *Call) InPassing() {
	if c.Parenthesized {
		c.Session.passing = c.Session.current
	}
}

// inStandingModule runs a command in parentheses. If its term has no parse in the standing module,
// it runs in the one that was named in passing.
func (s *Session) inStandingModule(run func() error) error {
	if s.current != s.passing || s.standing == nil {
		s.standing = s.current
		return run()
	}
	passing, standing, database, written := s.passing, s.standing, s.database, s.written()
	s.current = standing
	err := run()
	if s.current != standing || s.database != database {
		return err
	}
	s.current = passing
	if _, failed := errors.AsType[*mixfix.Error](err); failed && s.written() == written {
		again := run()
		if _, failed := errors.AsType[*mixfix.Error](again); !failed {
			return again
		}
	}
	return err
}
