package tables_test

import (
	"strings"
	"testing"

	"github.com/closuregen/closuregen/internal/format"
	"github.com/closuregen/closuregen/internal/format/formattest"
	"github.com/closuregen/closuregen/internal/format/input"
)

func TestColumns(t *testing.T) {
	distinct := format.Options{Nulls: input.NullsDistinct}
	formattest.Check(t, "x.csv", "csv", []formattest.Case{
		{Name: "equal nulls", Text: "a,b\n?,p\n?,q\n,r", Want: "a|b / ?|p / ?|q / |r"},
		{Name: "distinct nulls", Text: "a,b\n?,p\n?,p\n,p\n,p", Options: distinct, Want: "a|b / ?|p / ?#2|p / |p / #3|p"},
		{Name: "NA", Text: "a,b\nNA,p\nNA,q", Options: distinct, Want: "a|b / NA|p / NA|q", Warning: "--null"},
		{Name: "--null", Text: "a,b\nNA,?\nNA,?", Options: format.Options{Nulls: input.NullsDistinct, NullTexts: []string{"NA"}}, Want: "a|b / NA|? / NA#1|?"},
		{Name: "name twice", Text: "a,b,a\np,q,r", Err: `x.csv:1: columns 1 and 3 are both named "a"`},
		{Name: "no name", Text: "a,,c\np,q,r", Err: "x.csv:1: column 2 has no name"},
		{Name: "no last name", Text: "a,\np,q\nr,s", Err: "column 2 has no name"},
		{Name: "index column", Text: ",a\n0,p\n1,q", Err: "--row-names"},
		{Name: "--row-names", Text: ",a\n0,p\n1,q", Options: format.Options{RowNames: input.RowNamesYes}, Want: "a / p / q"},
		{Name: "blank names alone", Text: "\" \",\n,\n,\n,", Options: format.Options{Header: input.HeaderYes, EmptyRows: input.EmptyRowsKeep}, Err: "no column"},
		{Name: "row names alone", Text: "a\np", Options: format.Options{RowNames: input.RowNamesYes}, Err: "no column"},
	})
}

func TestAs(t *testing.T) {
	for as, want := range map[input.As]input.As{"": input.AsFD, input.AsFD: input.AsFD, input.AsNominal: input.AsNominal} {
		in, err := format.Read(strings.NewReader("a,b\np,q"), "x.csv", format.Options{As: as})
		if err != nil || in.As != want || in.Table == nil {
			t.Errorf("--as %q gives %+v, %v; want a table as %s", as, in, err, want)
		}
	}
}
