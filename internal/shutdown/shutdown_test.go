package shutdown

import (
	"runtime"
	"slices"
	"testing"
)

func TestAbortWaitsForAChangeAndThenCleansUp(t *testing.T) {
	var events []string
	note := func(event string) func() { return func() { events = append(events, event) } }
	defer OnAbort(note("folder"))()
	OnAbort(note("forgotten"))()
	aborted := make(chan struct{})
	err := Protect(func() error {
		go func() {
			Abort()
			close(aborted)
		}()
		for protected.TryRLock() { // until Abort is waiting
			protected.RUnlock()
			runtime.Gosched()
		}
		t.Cleanup(OnAbort(note("file")))
		note("change")()
		return nil
	})
	<-aborted
	defer protected.Unlock()
	if want := []string{"change", "file", "folder"}; err != nil || !slices.Equal(events, want) {
		t.Errorf("got %q, %v; want %q", events, err, want)
	}
	if protected.TryRLock() {
		t.Error("a change can start after Abort")
	}
}
