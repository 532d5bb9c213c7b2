package smt

import (
	"os/exec"
	"syscall"
)

// launch starts the solver in a process group of its own, which Ctrl-C on the console does not reach.
func launch(command *exec.Cmd) (release func(), err error) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	return func() {}, command.Start()
}
