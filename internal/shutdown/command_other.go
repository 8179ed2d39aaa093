//go:build !unix

package shutdown

import (
	"context"
	"os/exec"
)

// Command is [exec.CommandContext]: there are no process groups here to kill.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, name, args...)
}
