package tables

import (
	"errors"
	"fmt"
	"strings"

	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/scan"
)

// A rowScanner cuts delimited text into rows of cells, after RFC 4180. Unlike
// encoding/csv it drops the spaces around a cell and keeps those inside its
// quotes, and it allocates nothing for a row.
type rowScanner struct {
	rest      string
	delimiter string
	breaks    int // line breaks passed

	line  int      // where the last row begins
	cells []string // of the last row
	err   error
}

// scan reads the next row, and reports whether there was one and it was sound.
// A blank line gives one empty cell.
func (s *rowScanner) scan() bool {
	if s.rest == "" || s.err != nil {
		return false
	}
	s.line, s.cells = s.breaks+1, s.cells[:0]
	for more := true; more; {
		var cell string
		if cell, more, s.err = s.cell(); s.err != nil {
			return false
		}
		// Row names and a trailing delimiter add a cell each.
		if s.cells = append(s.cells, cell); len(s.cells) > input.MaxAttributes+2 {
			s.err = input.ErrAttributes
			return false
		}
	}
	s.breaks++
	return true
}

// cell reads a cell and what ends it, and reports whether the row goes on.
func (s *rowScanner) cell() (cell string, more bool, err error) {
	start := s.rest
	cell, more = s.bare()
	if cell == "" || cell[0] != '"' {
		return cell, more, nil
	}
	s.rest = start[strings.IndexByte(start, '"')+1:]
	end := 0
	for {
		i := strings.IndexByte(s.rest[end:], '"')
		if i < 0 {
			return "", false, scan.ErrOpenQuote
		}
		if end += i; !strings.HasPrefix(s.rest[end:], `""`) {
			break
		}
		end += 2
	}
	cell, s.rest = s.rest[:end], s.rest[end+1:]
	s.breaks += strings.Count(cell, "\n")
	if s.delimiter == " " && strings.HasPrefix(s.rest, " ") {
		s.rest = strings.TrimLeft(s.rest, " ")
		if s.rest != "" && s.rest[0] != '\n' {
			return strings.ReplaceAll(cell, `""`, `"`), true, nil
		}
	}
	after, more := s.bare()
	if after != "" {
		return "", false, fmt.Errorf(`%s follows the closing quote of %s; a quote inside quotes is written ""`, scan.Show(after), scan.Show(cell))
	}
	return strings.ReplaceAll(cell, `""`, `"`), more, nil
}

// bare reads up to and past the next delimiter or line break. Where the
// delimiter is a space, a run of spaces is one.
func (s *rowScanner) bare() (text string, more bool) {
	rest, first := s.rest, s.delimiter[0]
	if first == ' ' {
		rest = strings.TrimLeft(rest, " ")
	}
	for i := range len(rest) {
		switch c := rest[i]; {
		case c == '\n':
			s.rest = rest[i+1:]
			return scan.Trim(rest[:i]), false
		case c == first && strings.HasPrefix(rest[i:], s.delimiter):
			s.rest = rest[i+len(s.delimiter):]
			if first == ' ' {
				if s.rest = strings.TrimLeft(s.rest, " "); s.rest == "" || s.rest[0] == '\n' {
					s.rest = strings.TrimPrefix(s.rest, "\n")
					return scan.Trim(rest[:i]), false
				}
			}
			return scan.Trim(rest[:i]), true
		}
	}
	s.rest = ""
	return scan.Trim(rest), false
}

// filled returns the number of cells up to the last one that is not empty.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

// scanFilled is scan, past the rows in which every cell is empty.
func (s *rowScanner) scanFilled() bool {
	for s.scan() {
		if filled(s.cells) > 0 {
			return true
		}
	}
	return false
}

// skipLines passes n lines, whatever quotes they hold.
func (s *rowScanner) skipLines(n int) {
	for ; n > 0 && s.rest != ""; n-- {
		_, s.rest, _ = strings.Cut(s.rest, "\n")
		s.breaks++
	}
}

// fork returns a scanner that looks ahead and leaves s as it is.
func (s *rowScanner) fork() *rowScanner {
	return &rowScanner{rest: s.rest, delimiter: s.delimiter, breaks: s.breaks}
}

var errNoRows = errors.New("the table has no rows")
