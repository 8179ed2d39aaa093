// Package ruletext reads the text form: rules as people type them.
package ruletext

import (
	"errors"
	"strings"

	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/scan"
)

// A textReader reads the text form:
//
//	# a comment
//	attributes: zip, city, state, "street, no."
//	zip -> city, state
type textReader struct {
	*input.File
	sets     input.Sets
	scanner  ruleScanner
	line     int
	declared bool       // there is an attributes line
	lone     bool       // it holds one bare name, which may turn out to be a list
	joints   joints     // of the declared names, once they are needed
	commas   bool       // some side has a comma
	uses     []firstUse // of each attribute, where there is no attributes line
}

// A firstUse is how an attribute came into a file without an attributes line.
type firstUse struct {
	line   int
	quoted bool
}

// Read reads the text form.
func Read(f *input.File) (*input.Input, error) {
	if err := ForeseeRules(f); err != nil {
		return nil, err
	}
	err := f.Foresee(f.Limits.Cells, "names in all", func(line string) int {
		if _, declares := CutDeclaration(line); declares {
			return 0
		}
		line, _, _ = strings.Cut(line, "#")
		line, _, _ = strings.Cut(line, `"`)
		return strings.Count(line, ",") + min(1, strings.Count(line, ">"))
	})
	if err != nil {
		return nil, err
	}
	r := textReader{File: f, sets: input.Sets{Limits: f.Limits}}
	var comments []string
	var firstLines []int
	for number, line := range scan.Lines(f.Text) {
		r.line = number
		if line[0] == '#' {
			if !r.started() && len(comments) < maxComments {
				comments = append(comments, strings.Clone(scan.Trim(strings.TrimLeft(line, "#"))))
			}
		} else if err := r.readLine(line); err != nil {
			return nil, f.At(number, err)
		}
		for len(firstLines) < len(r.sets.List) {
			firstLines = append(firstLines, number)
		}
	}
	if !r.started() {
		return nil, f.Errorf(0, "the file has no rules and no attributes line")
	}
	if !r.declared && f.Split == "" {
		if err := r.checkTextbook(); err != nil {
			return nil, err
		}
	}
	in, err := f.BasisOf(&r.sets)
	if err != nil {
		return nil, err
	}
	in.Comments, in.FirstLines = comments, firstLines
	return in, nil
}

// maxComments bounds the lines that are carried into generated code.
const maxComments = 100

func (r *textReader) started() bool { return r.declared || len(r.sets.Ends) > 0 }

// CutDeclaration returns what follows "attributes:", if the line begins so.
func CutDeclaration(line string) (list string, found bool) {
	if rest, ok := scan.CutPrefixFold(line, "attributes"); ok {
		return strings.CutPrefix(scan.TrimLeft(rest), ":")
	}
	return "", false
}

func (r *textReader) readLine(line string) error {
	s := &r.scanner
	s.rest, s.cutShort = line, ""
	if list, ok := CutDeclaration(line); ok {
		s.rest = list
		if err := r.declare(); err != nil {
			return err
		}
	}
	for s.more() {
		if err := s.rule(); err != nil {
			return err
		}
		if err := r.addSide(s.premise); err != nil {
			return err
		}
		if err := r.addSide(s.conclusion); err != nil {
			return err
		}
	}
	if s.cutShort != "" {
		r.Warnf(r.line, "the # after %s starts a comment; put the name in double quotes if it goes on, or a space before the #", scan.Show(s.cutShort))
	}
	return nil
}

func (r *textReader) declare() error {
	if r.started() {
		return errors.New("the attributes line comes once, before the first rule")
	}
	terms, err := r.scanner.list()
	if err != nil {
		return err
	}
	r.declared, r.lone = true, len(terms) == 1 && !terms[0].quoted
	for _, t := range terms {
		for name := range t.parts(r.Split) {
			if err := r.sets.Declare(name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *textReader) addSide(terms []term) error {
	r.commas = r.commas || len(terms) > 1
	for _, t := range terms {
		for name := range t.parts(r.Split) {
			if err := r.addName(name, t.quoted); err != nil {
				return err
			}
		}
	}
	return r.sets.EndSide()
}

func (r *textReader) addName(name string, quoted bool) error {
	if i, ok := r.sets.Find(name); ok {
		return r.sets.Add(i)
	}
	if !quoted && (r.declared || r.Split != input.SplitCommas) {
		if err := checkBareName(name); err != nil {
			return err
		}
	}
	if !r.declared {
		r.uses = append(r.uses, firstUse{line: r.line, quoted: quoted})
		return r.sets.AddNamed(name)
	}
	if quoted || r.Split != "" {
		return r.sets.Unknown(name, "the attributes line")
	}
	return r.addTextbook(input.Normalize(name))
}

// DeclareList declares the names that follow "attributes:", for the formats that borrow that line.
func DeclareList(a *input.Names, list string) error {
	terms, err := (&ruleScanner{rest: list}).list()
	for i := 0; i < len(terms) && err == nil; i++ {
		err = a.Declare(terms[i].name)
	}
	return err
}

// ForeseeRules is foresee for the formats that have an arrow in each rule.
func ForeseeRules(f *input.File) error {
	return f.Foresee(f.Limits.Rules, "rules", func(line string) int {
		if _, declares := CutDeclaration(line); declares {
			return 0
		}
		return min(1, strings.Count(line, ">")+strings.Count(line, "→"))
	})
}
