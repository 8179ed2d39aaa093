package progress

import "testing"

func TestReportReachesTheReporterOfItsContext(t *testing.T) {
	type state struct {
		stage       string
		done, total int
	}
	var heard []state
	ctx := With(t.Context(), func(stage string, done, total int) { heard = append(heard, state{stage, done, total}) })
	Report(t.Context(), "unheard", 0, 0)
	Report(ctx, "keys", 2, 3)
	if len(heard) != 1 || heard[0] != (state{"keys", 2, 3}) {
		t.Errorf("heard %v", heard)
	}
}
