package main

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/closuregen/closuregen/internal/reference"
)

// Each of the everyday inputs gives the right cover under --strict, or stops with the right words.
func TestEverydayInputs(t *testing.T) {
	t.Parallel()
	const chain, three = "admin -> write; write -> read", "a, b -> c; c -> d"
	for line, want := range map[string]struct{ rules, says string }{
		"roles.json":                       {rules: chain},
		"roles.dot":                        {rules: chain},
		"chain.basis":                      {rules: chain},
		"roles.yaml":                       {rules: "admin -> write, audit; write -> read, list"},
		"features.toml":                    {rules: "full -> h2; h2 -> tls, net"},
		"edges.csv":                        {says: "--as edges"},
		"edges.csv --as edges":             {rules: chain + "; owner -> admin"},
		"rules.csv":                        {says: "--as edges"},
		"rules.csv --as edges":             {rules: three},
		"casbin.csv":                       {rules: "admin -> writer; writer -> reader; owner -> admin"},
		"pairs.csv --as pairs --no-header": {rules: "fur -> flies"},
		"context.json":                     {rules: "-> b"},
		"fcar-context.json":                {rules: "-> b"},

		"one-line.basis":           {rules: "M -> N, L"},
		"relation.basis":           {rules: "A -> B; B, C -> D"},
		"conexp-printed.txt":       {rules: three},
		"empty-letter.basis":       {rules: "-> audit; admin -> report"},
		"bar.basis":                {says: "commas"},
		"ampersand.basis":          {says: "commas"},
		"and.basis":                {says: "commas"},
		"and.basis --split words":  {says: "commas"},
		"negation.basis":           {says: "negation"},
		"star.basis":               {says: "pattern"},
		"python-quotes.txt":        {says: "its quotes"},
		"parens.basis":             {says: "brackets"},
		"spmf-confidence.txt":      {says: "confidence"},
		"metanome-conditional.txt": {says: "conditional"},
		"support-prefix.txt":       {says: "support"},
		"fcar-interval.txt":        {rules: `"x is (0, 5]" -> a; b -> "x is (0, 7]", "y is (1, 5]"`},
		"hash-in-name.basis":       {says: "comment"},
		"spaces.basis":             {says: "commas"},
		"desbordante-spaces.txt":   {says: "attributes:"},
		"colibri.con":              {says: "cannot tell the format"},
		"object-list.oal":          {says: "cannot tell the format"},
		"desb-tuple.txt":           {says: "cannot tell the format"},

		"pg-text-quotes.tsv":                      {says: "--no-quotes if quotes are plain text (4 records)"},
		"ditto-merges-rows.tsv":                   {says: "--no-quotes if quotes are plain text (5 records)"},
		"ditto-merges-rows.tsv --no-quotes":       {rules: "part -> maker, size"},
		"unquoted.tsv --columns id,title":         {rules: "id -> title; title -> id"},
		"backslash-quotes.csv --columns id,note":  {rules: "id -> note; note -> id"},
		"sqlite-empty-twice.csv --nulls distinct": {rules: "b -> a"},
		"arff-quoted-q2.arff --nulls distinct":    {},
		"pg-null-empty.csv":                       {says: "--nulls apart"},
		"pg-null-row.csv":                         {says: "--empty-rows keep"},
		"pg-spaces.csv":                           {says: "--no-trim"},
		"pg-null-lastcol.csv --no-header":         {says: "--columns"},
		"numeric-first.csv --as binary":           {says: "--row-names"},
		"binary-csv.txt":                          {says: "--skip 1 --no-header"},
	} {
		name, flags, _ := strings.Cut(line, " ")
		text, err := os.ReadFile(reference.Path(t, "everyday/"+name))
		if err != nil {
			t.Fatal(err)
		}
		code, stdout, stderr := genBasis(t, name, string(text), flags+" --kind cover")
		_, rules, _ := strings.Cut(strings.TrimSpace(stdout), "\n")
		got, wanted := strings.Split(rules, "\n"), strings.Split(want.rules, "; ")
		slices.Sort(got)
		slices.Sort(wanted)
		if !slices.Equal(got, wanted) || !strings.Contains(stderr, want.says) || (code == exitOK) != (want.says == "") {
			t.Errorf("%s: exit code %d, %q; want %+v", line, code, stdout+stderr, want)
		}
	}
}
