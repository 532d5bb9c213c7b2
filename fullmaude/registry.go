package fullmaude

import (
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

// A Plugin adds to the language of a session. It runs once for each session, so the variables
// that its callbacks close over are that session's own.
type Plugin = session.Plugin

// A Registry takes what a plugin adds: commands, flags of the command set, special operators,
// module expressions, kinds of unit and library modules. The built-in commands use it too.
type Registry = session.Registry

// A Command is input that starts with some keywords and ends with a period.
type Command = session.Command

// A Call is one use of a Command. Its methods take bounds, a module and terms off its arguments.
type Call = session.Call

// A Run is a computation that a Call has started, with its options, its counts and its clock.
type Run = session.Run

// A UnitKind is input that runs from one keyword to another, and stands for modules.
type UnitKind = session.UnitKind

// An Expression is a module expression of the form Name[operand, ...], or a mixfix one.
type Expression = session.Expression

// A Special computes a special operator over plain terms. It returns nil to leave the call to the
// equations, and what it returns is reduced further.
type Special = engine.Special

// A SpecialCall is a special operator on reduced arguments.
type SpecialCall = engine.Call
