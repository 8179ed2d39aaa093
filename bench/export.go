package bench

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteJSON writes the report and its summaries as one object.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		*Report
		Summaries []Summary `json:"summary"`
	}{r, r.Summaries()})
}

// GoBenchmarks returns every sample in the format of go test -bench, which benchstat reads.
func (r *Report) GoBenchmarks() string {
	var b strings.Builder
	fmt.Fprintf(&b, "goos: %s\ngoarch: %s\n", r.Machine.OS, r.Machine.Arch)
	if r.Machine.CPU != "" {
		fmt.Fprintf(&b, "cpu: %s\n", r.Machine.CPU)
	}
	for _, result := range r.Results {
		input := strings.Map(func(c rune) rune {
			if c == '/' || unicode.IsSpace(c) { // either would end the name
				return '_'
			}
			return c
		}, result.Input)
		for _, c := range result.Cells {
			for _, f := range c.all() {
				for _, ns := range f.Samples {
					fmt.Fprintf(&b, "BenchmarkClosure/input=%s/workload=%s/class=%s/mode=%s/name=%s\t%d\t%.4f ns/op\n",
						input, c.Workload, f.Class, f.Mode, f.Name, f.closures, ns)
				}
			}
		}
	}
	return b.String()
}
