package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/scan"
)

var (
	tomlStart     = regexp.MustCompile(`^(?:\[\[?[\w.\s"'-]+\]\]?\s*(?:#.*)?$|[\w.-]+\s*=\s*["'\[{])`)
	featuresTable = regexp.MustCompile(`(?m)^\s*\[\s*(?:features|package|workspace)\s*\]`)
)

// IsCargo reports whether a text is a Cargo.toml, given its first lines other than comments.
func IsCargo(text string, top []string) bool {
	return len(top) > 0 && tomlStart.MatchString(top[0]) && featuresTable.MatchString(text)
}

// A manifest is what counts of a Cargo.toml. A value is any of TOML's.
type manifest struct {
	Package  map[string]any
	Features map[string]any
	Target   map[string]dependencyTables
	dependencyTables
}

// dependencyTables are those in which a dependency can be optional.
type dependencyTables struct {
	Dependencies      map[string]any
	BuildDependencies map[string]any `toml:"build-dependencies"`
}

// A cargoReader reads the [features] of a Cargo.toml, after "Features" in the
// Cargo Book and activate_dep_feature in Cargo's resolver. For an optional
// dependency d, each value of a feature f is an implication:
//
//	"g"      f -> g
//	"dep:d"  f -> dep:d
//	"d/x"    f -> d/x, dep:d, and the feature d if there is one
//	"d?/x"   f, dep:d -> d/x
//
// Where no value says dep:d, Cargo makes a feature d, which stands for it.
type cargoReader struct {
	*input.File
	manifest
	sets     input.Sets
	optional map[string]bool // of each dependency
	prefixed map[string]bool // the dependencies that a value names with dep:
}

// ReadCargo reads the features of a Rust package.
func ReadCargo(f *input.File) (*input.Input, error) {
	if err := checkTreeSize(f, "TOML"); err != nil {
		return nil, err
	}
	features, err := surveyTOML(f)
	if err != nil {
		return nil, err
	}
	r := cargoReader{File: f, sets: input.Sets{Limits: f.Limits}, optional: map[string]bool{}, prefixed: map[string]bool{}}
	if err := toml.Unmarshal([]byte(f.Text), &r.manifest); err != nil {
		line := 0
		if placed, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = placed.Position()
		}
		return nil, f.Errorf(line, "invalid Cargo.toml: %s", scan.Printable(strings.TrimPrefix(err.Error(), "toml: ")))
	}
	if len(features) == 0 {
		return nil, f.Errorf(0, "the file has no features: want the [features] table of a Cargo.toml")
	}
	for i := range features {
		if err := r.fill(&features[i]); err != nil {
			return nil, f.At(features[i].line, err)
		}
	}
	r.findDependencies(features)
	for _, feature := range features {
		if err := r.addFeature(feature); err != nil {
			return nil, f.At(feature.line, err)
		}
		r.sets.NamedOn(feature.line)
	}
	for _, name := range slices.Sorted(maps.Keys(r.optional)) {
		if !r.optional[name] {
			continue
		}
		if _, err := r.sets.Intern(r.enabled(name)); err != nil {
			return nil, f.At(0, err)
		}
	}
	return f.BasisOf(&r.sets)
}

// surveyTOML checks the nesting, and returns the features in their order, with
// their lines but without their values. Unmarshal, which finds all other
// faults, keeps neither.
func surveyTOML(f *input.File) ([]entry, error) {
	var features []entry
	var p unstable.Parser
	line, offset := 1, uint32(0)
	// visit walks a node under the keys of path, and returns the path that it leads to.
	var visit func(node *unstable.Node, path []string) ([]string, error)
	visit = func(node *unstable.Node, path []string) ([]string, error) {
		children := node.Children()
		switch node.Kind {
		case unstable.Array:
			path = append(path, "")
		case unstable.Table, unstable.ArrayTable, unstable.KeyValue:
			for keys := node.Key(); keys.Next(); {
				key := keys.Node()
				line += strings.Count(f.Text[offset:key.Raw.Offset], "\n")
				offset = key.Raw.Offset
				if len(path) == 1 && path[0] == "features" {
					features = append(features, entry{line: line, key: string(key.Data)})
				}
				path = append(path, string(key.Data))
			}
		}
		if len(path) > input.MaxNesting {
			return nil, f.At(line, input.ErrNesting)
		}
		for children.Next() {
			if _, err := visit(children.Node(), path); err != nil {
				return nil, err
			}
		}
		return path, nil
	}
	var table []string
	for p.Reset([]byte(f.Text)); p.NextExpression(); {
		var err error
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			_, err = visit(node, table)
		} else {
			table, err = visit(node, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	return features, nil
}

// fill gives a feature its values.
func (r *cargoReader) fill(feature *entry) error {
	list, ok := r.Features[feature.key].([]any)
	for _, value := range list {
		name, _ := value.(string)
		ok = ok && name != ""
		feature.values = append(feature.values, name)
	}
	switch {
	case !ok:
		return fmt.Errorf("the feature %s is not a list of names in quotes", scan.Show(feature.key))
	case strings.ContainsAny(feature.key, "/?:"):
		return fmt.Errorf("%s cannot name a feature", scan.Show(feature.key))
	}
	return nil
}

// findDependencies notes which are optional. Where the file is [features] alone,
// those are that a value uses as only an optional one can be used.
func (r *cargoReader) findDependencies(features []entry) {
	for _, tables := range append(slices.Collect(maps.Values(r.Target)), r.dependencyTables) {
		for _, table := range []map[string]any{tables.Dependencies, tables.BuildDependencies} {
			for name, value := range table {
				details, _ := value.(map[string]any)
				r.optional[name] = r.optional[name] || details["optional"] == true
			}
		}
	}
	for _, feature := range features {
		for _, value := range feature.values {
			name, prefixed := strings.CutPrefix(value, "dep:")
			name, _, weak := strings.Cut(name, "?/")
			r.prefixed[name] = r.prefixed[name] || prefixed
			_, declared := r.optional[name]
			implicit := !strings.Contains(value, "/") && r.Features[value] == nil
			if !declared && r.Package == nil && (prefixed || weak || implicit) {
				r.optional[name] = true
			}
		}
	}
}

// enabled returns the attribute that says that an optional dependency is in the build.
func (r *cargoReader) enabled(dependency string) string {
	if r.prefixed[dependency] {
		return "dep:" + dependency
	}
	return dependency
}

var featureValue = regexp.MustCompile(`^(?:(dep:)?([\pL\pN\pM_+.-]+)|([\pL\pN\pM_-]+)(\?)?/([\pL\pN\pM_+.-]+))$`)

func (r *cargoReader) addFeature(feature entry) error {
	var conclusion []string
	var weak [][2]string // a dependency, and its feature
	for _, value := range feature.values {
		m := featureValue.FindStringSubmatch(value)
		if m == nil {
			return fmt.Errorf(`%s is none of "feature", "dep:package", "package/feature" and "package?/feature"`, scan.Show(value))
		}
		prefixed, name, isWeak, inner := m[1] != "", m[2]+m[3], m[4] != "", m[5]
		optional, declared := r.optional[name]
		isFeature := r.Features[name] != nil
		switch {
		case (prefixed || isWeak) && !optional:
			return fmt.Errorf("%s needs %s to be an optional dependency", scan.Show(value), scan.Show(name))
		case isWeak:
			weak = append(weak, [2]string{r.enabled(name), name + "/" + inner})
			continue
		case inner == "" && !prefixed && !isFeature && (!optional || r.prefixed[name]):
			return fmt.Errorf("%s is neither a feature nor an optional dependency that is named without its prefix", scan.Show(value))
		case inner != "" && optional:
			conclusion = append(conclusion, r.enabled(name))
			if isFeature {
				conclusion = append(conclusion, name)
			}
		case inner != "" && isFeature && !declared && name != feature.key:
			r.Warnf(feature.line, "%s is read as leaving the feature %s off, which is so unless that dependency is optional; add the [dependencies] table", scan.Show(value), scan.Show(name))
		}
		conclusion = append(conclusion, value)
	}
	feature.values = conclusion
	err := feature.addTo(&r.sets)
	for i := 0; i < len(weak) && err == nil; i++ {
		err = r.sets.AddRule([]string{feature.key, weak[i][0]}, weak[i][1:])
	}
	return err
}
