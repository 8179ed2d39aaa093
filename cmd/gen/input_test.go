package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// genBasis runs gen basis on a file with the given name and text.
func genBasis(t *testing.T, name, text, flags string) (code int, stdout, stderr string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var out, errs strings.Builder
	code = run(t.Context(), newConsole(nil, &out, &errs), append([]string{"basis", path, "--strict"}, strings.Fields(flags)...))
	return code, out.String(), errs.String()
}

// Each file stops gen --strict with advice. Once all of it is followed, gen prints the right basis and no word.
func TestAdviceWorksWhenFollowed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text, flags string
		advice            []string // flags, as one message after the other names them
		want              string   // the basis, with "; " for line breaks
	}{
		{"edges.csv", "role,implies\nadmin,write\nwrite,read\n", "", []string{"--as edges"}, "admin, write, read; admin -> write, read; write -> read"},
		{"edges.csv", "role,implies\nadmin,write\nwrite,read\n", "", []string{"--as fd"}, "role, implies; role -> implies; implies -> role"},
		{"edges.txt", "admin write\nwrite read\n", "--as edges --delimiter space", []string{"--no-header"}, "admin, write, read; admin -> write, read; write -> read"},
		{"pairs.csv", "duck,flies\nduck,swims\ndog,swims\nbat,flies\nbat,fur\n", "--as pairs", []string{"--no-header"}, "flies, swims, fur; fur -> flies"},
		{"policy.csv", "p, admin, data, read\ng, ann, admin\n", "", []string{"--input-format casbin"}, "ann, admin; ann -> admin"},
		{"odd.txt", "a:b,c\np:q,r\ns:t,r\nu:v,w\n", "", []string{"--input-format csv"}, "a:b, c; a:b -> c"},
		{"letters.basis", "AB -> C\n", "", []string{"--split letters"}, "A, B, C; A, B -> C"},
		{"words.basis", "emp dept -> boss\n", "", []string{"--split words"}, "emp, dept, boss; emp, dept -> boss"},
		{"words.basis", "emp dept -> boss\n", "", []string{"--split commas"}, "emp dept, boss; emp dept -> boss"},
		{"quotes.tsv", "title\tkind\n\"Heroes\tsong\nLow\talbum\n12\"\tsong\n", "", []string{"--no-quotes"}, "title, kind; title -> kind"},
		{"quotes.tsv", "title\tkind\n\"Heroes\tsong\nLow\talbum\n12\"\tsong\n", "", []string{"--quotes"}, "title, kind; -> title, kind"},
		{"quotes.csv", "a,b\n\"Blue\" live,p\nx,p\ny,q\n", "", []string{"--no-quotes"}, "a, b; a -> b"},
		{"null.csv", "a,b\n,1\n\"\",2\nx,3\ny,3\n", "", []string{"--nulls apart"}, "a, b; a -> b"},
		{"null.csv", "a,b\n,1\n\"\",2\nx,3\ny,3\n", "", []string{"--nulls equal"}, "a, b"},
		{"row.csv", "a,b\n,\nk,p\nk,q\n", "", []string{"--empty-rows keep"}, "a, b; b -> a"},
		{"row.csv", "a,b\n,\nk,p\nk,q\n", "", []string{"--empty-rows skip"}, "a, b; -> a"},
		{"spaces.csv", "a,b\nx,p\nx ,q\n x,q\n", "", []string{"--no-trim"}, "a, b; a -> b"},
		{"spaces.csv", "a,b\nx,p\nx ,q\n x,q\n", "", []string{"--trim"}, "a, b; -> a"},
		{"last.csv", "p,q,\np,r,\n", "", []string{"--no-header", "--columns column1,column2,column3"}, "column1, column2, column3; -> column1, column3"},
		{"numbers.csv", "n,rain,snow\n2,1,0\n2,0,0\n3,1,1\n", "", []string{"--as binary", "--row-names"}, "rain, snow; snow -> rain"},
		{"binary.txt", "binary CSV\n1,0\n1,1\n0,0\n", "", []string{"--skip 1 --no-header", "--as binary"}, "column1, column2; column2 -> column1"},
		{"title.csv", "Towns, 2024\na,b,c\np,q,r\np,s,t\n", "", []string{"--skip 1"}, "a, b, c; -> a; a, b -> c; a, c -> b"},
	} {
		flags := c.flags
		for _, advice := range c.advice {
			if code, stdout, stderr := genBasis(t, c.name, c.text, flags); code != exitFailure || stdout != "" || !strings.Contains(stderr, advice) {
				t.Errorf("%s %s: exit code %d, %q; want the advice %s", c.name, flags, code, stdout+stderr, advice)
			}
			flags += " " + advice
		}
		want := "attributes: " + strings.ReplaceAll(c.want, "; ", "\n") + "\n"
		if _, stdout, stderr := genBasis(t, c.name, c.text, flags); stdout != want || stderr != "" {
			t.Errorf("%s%s gives\n%s%swant\n%s", c.name, flags, stdout, stderr, want)
		}
	}
}
