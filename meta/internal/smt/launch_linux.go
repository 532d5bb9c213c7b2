package smt

import (
	"os/exec"
	"runtime"
	"syscall"
)

// launch starts the solver in a process group of its own, which Ctrl-C on the terminal does not
// reach, and has the kernel kill it when this process ends, however that happens. Call release once
// the solver has ended.
func launch(command *exec.Cmd) (release func(), err error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	started, ended := make(chan error), make(chan struct{})
	go func() {
		// The signal comes when the thread that started the solver ends, so that is held until then.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := command.Start()
		if started <- err; err == nil {
			<-ended
		}
	}()
	return func() { close(ended) }, <-started
}
