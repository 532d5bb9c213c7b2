//go:build unix && !linux

package smt

import (
	"os/exec"
	"syscall"
)

// launch starts the solver in a process group of its own, which Ctrl-C on the terminal does not reach.
func launch(command *exec.Cmd) (release func(), err error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func() {}, command.Start()
}
