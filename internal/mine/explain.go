package mine

import (
	"slices"

	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/runtime/basis"
)

// An Explanation shows how a set grows to its closure.
type Explanation struct {
	Closure words.Set
	// Steps is a derivation: the premise of each lies in the set and what the
	// earlier ones add.
	Steps []Step
}

// A Step is one use of a rule.
type Step struct {
	Rule basis.Implication
	Adds words.Set // the attributes that the rule is the first to add
}

// Explain derives the closure of x. A system made from rules uses them as they
// were given, breadth first, so that chains are shallow. One made from data
// gives each attribute a rule with a minimal premise inside x, and mines no basis.
func (s *System) Explain(x words.Set) Explanation {
	e := Explanation{Closure: s.Close(x)}
	if s.given != nil {
		e.Steps = s.derive(x)
		return e
	}
	var rules []words.Rule
	for a := range e.Closure.Clone().AndNot(x).All() {
		premise := minimalPremise(x, a, s.Close)
		rules = append(rules, words.Rule{Premise: premise, Conclusion: words.New(s.n, a)})
	}
	rules = sortedRules(MergeByPremise(rules))
	for i, imp := range words.Basis(s.schema, rules).Implications {
		e.Steps = append(e.Steps, Step{Rule: imp, Adds: rules[i].Conclusion})
	}
	return e
}

// minimalPremise returns a minimal subset of x whose closure holds attr, as
// that of x does.
func minimalPremise(x words.Set, attr int, closure func(words.Set) words.Set) words.Set {
	premise := x.Clone()
	for _, a := range slices.Backward(slices.Collect(x.All())) {
		if premise.Remove(a); !closure(premise).Has(attr) {
			premise.Add(a)
		}
	}
	return premise
}

// derive is LinClosure with a queue of the rules that are ready.
func (s *System) derive(x words.Set) []Step {
	rules := words.Rules(s.given)
	missing, waiting := make([]int, len(rules)), make([][]int, s.n)
	var ready []int
	for i, r := range rules {
		for a := range r.Premise.AndNot(x).All() {
			missing[i]++
			waiting[a] = append(waiting[a], i)
		}
		if missing[i] == 0 {
			ready = append(ready, i)
		}
	}
	var steps []Step
	for have := x.Clone(); len(ready) > 0; ready = ready[1:] {
		adds := rules[ready[0]].Conclusion.AndNot(have)
		if adds.IsEmpty() {
			continue
		}
		have.Or(adds)
		steps = append(steps, Step{Rule: s.given.Implications[ready[0]], Adds: adds})
		for a := range adds.All() {
			for _, i := range waiting[a] {
				if missing[i]--; missing[i] == 0 {
					ready = append(ready, i)
				}
			}
		}
	}
	return steps
}

// Chain returns the steps that attr rests on, in order; the last one adds it.
// There are none for an attribute that was in the set or is not in its closure.
func (e Explanation) Chain(attr int) []Step {
	needed := make(words.Set, len(e.Closure))
	needed.Add(attr)
	var chain []Step
	for _, step := range slices.Backward(e.Steps) {
		if step.Adds.Intersects(needed) {
			chain = append(chain, step)
			for a := range step.Rule.Premise.EachSet() {
				needed.Add(int(a))
			}
		}
	}
	slices.Reverse(chain)
	return chain
}
