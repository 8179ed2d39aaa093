//go:build unix

package shutdown

import (
	"context"
	"os/exec"
	"syscall"
)

// Command is [exec.CommandContext], but the end of ctx also kills the processes
// that the program has started, such as the compilers of go build.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}
