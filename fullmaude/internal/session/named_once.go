package session

// In Full Maude, "in M :" holds for one command, where in Core Maude it selects M. So after input
// in parentheses has named a module in that way, M is the current module, but the next command in
// parentheses goes to the one that was last entered or selected.

import (
	"errors"

	"github.com/gomaude/gomaude/core/mixfix"
)

// InPassing says that the command has only named the current module, so that in Full Maude's
// dialect the choice does not last.
func (c *Call) InPassing() {
	if c.Dialect().InHoldsOnce {
		c.Session.namedOnce = c.Session.current
	}
}

// inSelectedModule runs a command in the module that was last entered or selected. If its term has
// no parse there, it runs in the one that was named once.
func (s *Session) inSelectedModule(run func() error) error {
	if s.current != s.namedOnce || s.selected == nil {
		s.selected = s.current
		return run()
	}
	namedOnce, selected, database, written := s.namedOnce, s.selected, s.database, s.Written()
	s.current = selected
	err := run()
	if s.current != selected || s.database != database {
		return err
	}
	s.current = namedOnce
	if _, failed := errors.AsType[*mixfix.Error](err); failed && s.Written() == written {
		again := run()
		if _, failed := errors.AsType[*mixfix.Error](again); !failed {
			return again
		}
	}
	return err
}
