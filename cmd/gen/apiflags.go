package main

import "github.com/closuregen/closuregen/templates/api"

// apiFlags say what the output holds beside the closure.
type apiFlags struct {
	Test bool `group:"Output:" help:"Also write a test, a fuzz target and a benchmark against the source rules."`
}

func (f *apiFlags) apiOptions() api.Options { return api.Options{Test: f.Test} }

func (f *apiFlags) record(r *record) { r.toggle("test", f.Test) }
