package main

import "github.com/closuregen/closuregen/internal/compile"

// apiFlags say what the output holds beside the closure.
type apiFlags struct {
	Test bool `group:"Output:" help:"Also write a test, a fuzz target and a benchmark against the source rules."`
}

func (f *apiFlags) apiOptions() compile.APIOptions { return compile.APIOptions{Test: f.Test} }

func (f *apiFlags) record(r *record) { r.toggle("test", f.Test) }
