package format

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/closuregen/closuregen/internal/format/contexts"
	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/jsonwalk"
	"github.com/closuregen/closuregen/internal/format/rules"
	"github.com/closuregen/closuregen/internal/format/ruletext"
	"github.com/closuregen/closuregen/internal/format/scan"
)

// extensions are those of the files that are taken for inputs in a folder, with
// the format that each suggests, if any.
var extensions = map[string]string{
	".basis": "text", ".cxt": "cxt", ".cex": "cex", ".csv": "csv", ".tsv": "tsv", ".tab": "tsv",
	".arff": "arff", ".cnf": "dimacs", ".dimacs": "dimacs", ".fimi": "fimi", ".dat": "",
}

var (
	jsonStart   = regexp.MustCompile(`^(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:|^\{\s*\}\s*$`)
	xmlStart    = regexp.MustCompile(`(?i)^<(?:\?xml\s|!--|!DOCTYPE\s|html[\s>]|ConceptualSystem[\s>])`)
	dotStart    = regexp.MustCompile(`^(?:strict\s+)?digraph\b[^,]*\{$`)
	arffStart   = regexp.MustCompile(`(?i)^@(?:relation|attribute)\s`)
	dimacsStart = regexp.MustCompile(`^p\s+w?cnf\s`)
)

// detect tells the format of a file: by a signature in its content, else by
// its extension, else by the look of its first lines.
func detect(f *input.File) (string, error) {
	text := scan.TrimLeft(f.Text)
	head := text[:min(len(text), 4096)]
	switch {
	case jsonStart.MatchString(head):
		return detectJSON(f)
	case xmlStart.MatchString(head):
		return "cex", nil
	}
	if err := f.CheckLineLength(); err != nil {
		return "", err
	}
	extension := extensionOf(f.Name)
	named := extensions[extension]
	first := sample(text, "")
	switch {
	case dotStart.MatchString(first[0]):
		return "", f.Errorf(0, "this is a Graphviz drawing, which can be written but not read")
	case first[0] == "# TABLES" && strings.Contains(text, "# COLUMN"):
		return "metanome", nil
	case isCXT(first) && (named != "csv" || contexts.FitsCXT(f)):
		return "cxt", nil
	case rules.FcaRTitle.MatchString(rules.Unprompt(first[0])), rules.FcaRRule.MatchString(rules.Unprompt(first[0])):
		return "fcar-print", nil
	case begins(sample(text, "%"), arffStart):
		return "arff", nil
	case begins(sample(text, "c"), dimacsStart):
		return "dimacs", nil
	}
	top := sample(text, "#")
	tabular := named == "csv" || named == "tsv" || f.Delimiter != 0 || f.Header != input.HeaderAuto || f.Skip > 0
	if format := rulesFormat(top, tabular); format != "" {
		return format, nil
	}
	switch {
	case tabular && named != "tsv":
		return "csv", nil
	case named != "":
		return named, nil
	case len(top) == 0:
		return "text", nil
	case 2*countArrows(top) >= len(top):
		c := scan.Cursor{Rest: f.Text}
		for line := c.Next(); line[0] == '#'; {
			line = c.Next()
		}
		return "", f.Errorf(c.Line, "%s has no arrow, but the lines below it do: make it a rule or a comment, or pass --input-format csv if this is a table", scan.Show(top[0]))
	case extension == ".json" || extension == ".jsonl":
		return detectJSON(f)
	case !slices.ContainsFunc(top, func(line string) bool { return strings.Trim(line, "0123456789 \t") != "" }):
		return detectNumbers(f, top, extension)
	case !strings.ContainsAny(strings.Join(top, ""), ",;\t|"):
		return "", f.Errorf(0, `cannot tell the format: there are neither rules such as "a -> b" nor delimited cells; pass --input-format, or --delimiter for a table`)
	}
	return "csv", nil
}

// sample returns the beginnings of the first lines that are neither blank nor
// start with the comment sign, if one is given.
func sample(text, comment string) []string {
	var top []string
	for number, line := range scan.Lines(text) {
		if comment == "" || !strings.HasPrefix(line, comment) {
			top = append(top, line[:min(len(line), 1<<16)])
		}
		if len(top) == 20 || number > 2*input.MaxAttributes {
			break
		}
	}
	return top
}

func begins(top []string, start *regexp.Regexp) bool {
	return len(top) > 0 && start.MatchString(top[0])
}

func isCXT(top []string) bool {
	return len(top) >= 3 && top[0] == "B" && scan.IsDigits(top[2]) && (scan.IsDigits(top[1]) || len(top) > 3 && scan.IsDigits(top[3]))
}

// rulesFormat returns the format of lines that are rules, or "". A table may
// have arrows in its cells, so one that is named as a table needs more signs.
func rulesFormat(top []string, tabular bool) string {
	if len(top) == 0 {
		return ""
	}
	_, declared := ruletext.CutDeclaration(top[0])
	if declared {
		top = top[1:]
	}
	switch {
	case tabular && countArrows(top) < len(top):
		return ""
	case begins(top, rules.BracketRule):
		if !declared && slices.ContainsFunc(top, rules.IsMetanomeRule) {
			return "metanome"
		}
		return "desbordante"
	case declared, ruletext.HasArrow(top[0]):
		return "text"
	}
	return ""
}

// countArrows counts the lines that have an arrow.
func countArrows(top []string) int {
	n := 0
	for _, line := range top {
		if ruletext.HasArrow(line) {
			n++
		}
	}
	return n
}

// detectNumbers tells transactions from a table of whole numbers, whose rows
// are equally long and in no order.
func detectNumbers(f *input.File, top []string, extension string) (string, error) {
	width := len(strings.Fields(top[0]))
	even, sorted := true, true
	for _, line := range top {
		items := strings.Fields(line)
		even = even && len(items) == width
		sorted = sorted && slices.IsSortedFunc(items, scan.ByNumber)
	}
	if even && extension != ".dat" && (!sorted || width == 1 || strings.Contains(top[0], "\t")) {
		return "", f.Errorf(0, "these numbers could be transactions or a table: pass --input-format fimi, or --delimiter (space or tab) with --no-header")
	}
	return "fimi", nil
}

// InputExtensions returns the extensions by which inputs are found in a folder, also before ".gz".
func InputExtensions() []string { return slices.Sorted(maps.Keys(extensions)) }

// HasInputExtension reports whether path ends in one of InputExtensions.
func HasInputExtension(path string) bool {
	_, ok := extensions[extensionOf(path)]
	return ok
}

// extensionOf returns the extension of a file in lower case, under any .gz.
func extensionOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// The JSON readers walk the text in place with gjson. That takes no memory,
// and each value knows its offset, so a fault has a line.

func detectJSON(f *input.File) (string, error) {
	format := ""
	gjson.Parse(scan.TrimLeft(f.Text)).ForEach(func(key, value gjson.Result) bool {
		switch {
		case key.Str == "rules", key.Str == "type" && (value.Str == "ImplicationSet" || value.Str == "RuleSet"):
			format = "fcar-json"
		case key.Str == "implications":
			format = "conexp-json"
		case key.Str == "determinant", key.Str == "columnCombination", key.Str == "type" && strings.HasSuffix(value.Str, "Dependency"):
			format = "metanome"
		}
		return format == ""
	})
	if format != "" {
		return format, nil
	}
	if _, err := jsonwalk.Parse(f, f.Text, 1); err != nil {
		return "", err
	}
	return "", f.Errorf(0, `this JSON holds no rules that can be read: want fcaR's "rules", conexp-clj's "implications" or Metanome's "determinant" at the top; export a context as .cxt`)
}
