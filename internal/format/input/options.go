package input

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Options settle what a file leaves open. The zero value detects everything
// that can be detected. Messages name each option by its flag, given here.
type Options struct {
	InputFormat string // --input-format: one of InputFormats
	Encoding    string // --encoding: a name such as "windows-1250" or "shift_jis"
	NoLimits    bool   // --no-limits: lift the limits on size and counts

	Split Split // --split, for rules as text

	As        As        // --as
	Header    Header    // --header, --no-header
	RowNames  RowNames  // --row-names, --no-row-names
	Delimiter rune      // --delimiter
	Skip      int       // --skip: lines above the table
	EmptyRows EmptyRows // --empty-rows
	Nulls     Nulls     // --nulls
	NullTexts []string  // --null: the cells that are null, in place of the usual ones

	// Warn, if not nil, hears of what was read but may not be meant.
	Warn func(message string)
}

// As says what a table stands for.
type As string

// The readings of a table.
const (
	AsFD      As = "fd"      // its functional dependencies
	AsBinary  As = "binary"  // a cross table
	AsNominal As = "nominal" // an attribute for each column and value
)

// Header says whether the first row of a table names the columns.
type Header int

// With HeaderAuto it does, and a first row that looks like data is an error.
const (
	HeaderAuto Header = iota
	HeaderYes
	HeaderNo
)

// RowNames says whether the first column of a table names the rows, and so is no attribute.
type RowNames int

// With RowNamesAuto only a cross table can have such a column.
const (
	RowNamesAuto RowNames = iota
	RowNamesYes
	RowNamesNo
)

// EmptyRows says what becomes of a row of delimiters alone.
type EmptyRows string

// By default such a row is skipped, unless it may be an object of a cross
// table and would change a closure: that is an error.
const (
	EmptyRowsSkip EmptyRows = "skip"
	EmptyRowsKeep EmptyRows = "keep"
)

// Nulls says how the null cells of a column compare.
type Nulls string

// The default is NullsEqual.
const (
	NullsEqual    Nulls = "equal"    // as text, like any other cell
	NullsDistinct Nulls = "distinct" // equal to no other cell
)

// Split says what separates the names in a rule, besides commas.
type Split string

// By default only commas do, unless the attributes line shows otherwise, and a
// name that looks like several is an error.
const (
	SplitCommas  Split = "commas"  // nothing else: AB and A B are one name each
	SplitWords   Split = "words"   // spaces: A B is two names
	SplitLetters Split = "letters" // nothing at all: AB is two names
)

// ParseDelimiter reads the value of --delimiter: one character, or one of
// tab, \t, space, comma, semicolon and bar. The empty string gives 0.
func ParseDelimiter(value string) (rune, error) {
	named := map[string]rune{"": 0, "tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';', "bar": '|'}
	if r, ok := named[strings.ToLower(value)]; ok {
		return r, nil
	}
	r, size := utf8.DecodeRuneInString(value)
	if size != len(value) || !CanDelimit(r) {
		return 0, fmt.Errorf("--delimiter %q: want one character other than a quote or a line break, or tab or space", value)
	}
	return r, nil
}

// CanDelimit reports whether r can separate cells.
func CanDelimit(r rune) bool {
	return utf8.ValidRune(r) && !strings.ContainsRune("\"\n\r\uFFFD", r)
}
