package main

import (
	"strings"

	"github.com/closuregen/closuregen/internal/compile"
)

// apiFlags say what the output holds beside the closure.
type apiFlags struct {
	With       []apiParts `group:"Output:" placeholder:"NAME" help:"More of the API: into, reduce, remove, dependents, why, lookup, iter, text, or all."`
	Unexported bool       `group:"Output:" help:"Start the names and methods for a type of the package in lower case."`
	Test       bool       `group:"Output:" help:"Also write a test, a fuzz target and a benchmark against the source rules."`
}

// apiParts is one name after --with.
type apiParts compile.APIParts

func (p *apiParts) UnmarshalText(text []byte) error {
	with, err := compile.ParseAPIParts(strings.TrimSpace(string(text)))
	*p = apiParts(with)
	return err
}

func (f *apiFlags) apiOptions() compile.APIOptions {
	o := compile.APIOptions{Unexported: f.Unexported, Test: f.Test}
	for _, parts := range f.With {
		o.With |= compile.APIParts(parts)
	}
	return o
}

func (f *apiFlags) record(r *record) {
	r.value("with", f.apiOptions().With.String(), "")
	r.toggle("unexported", f.Unexported)
	r.toggle("test", f.Test)
}
