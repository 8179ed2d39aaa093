package mine

import (
	"context"
	"slices"

	"github.com/closuregen/closuregen/internal/words"
)

// Models returns the meet-irreducible closed sets, largest first: the fewest
// rows whose intersections are the closed sets. A few rules can have very many
// models, so a caller that can do without them should bound the steps.
func (s *System) Models(ctx context.Context, limit Limit) ([]words.Set, error) {
	return s.models.answer(ctx, newJob("the reduced context", "models", s.n, limit), func(m *meter) ([]words.Set, error) {
		return s.findModels(m, m.result)
	})
}

// A Model is a meet-irreducible closed set.
type Model struct {
	Set words.Set
	// MaximalWithout holds the attributes that Set lacks and every larger closed
	// set has. It is never empty.
	MaximalWithout words.Set
}

// MaximalModels returns [System.Models], each with the attributes for which it
// is a maximal closed set that lacks them.
func (s *System) MaximalModels(ctx context.Context, limit Limit) ([]Model, error) {
	rows, err := s.Models(ctx, limit)
	if err != nil {
		return nil, err
	}
	found, err := s.arrowedModels(newMeter(ctx, newJob("the reduced context", "models", s.n, Limit{Items: limit.Items})))
	if err != nil {
		return nil, err
	}
	models := make([]Model, len(rows))
	for i, row := range found.rows {
		models[i] = Model{Set: row, MaximalWithout: found.arrows[i]}
	}
	return models, nil
}

func (s *System) findModels(m *meter, q quota) ([]words.Set, error) {
	return s.models.get(m, q, func() ([]words.Set, int, error) {
		if s.given == nil {
			models, err := s.boundedModels(m, q)
			if err != nil {
				return nil, 0, err
			}
			return slices.Clip(models.rows), len(models.rows), nil
		}
		o, err := s.attributeOrder(m)
		if err != nil {
			return nil, 0, err
		}
		models, err := race(m,
			func(m *meter) ([]words.Set, error) { return s.modelsByDualization(m, o, q) },
			func(m *meter) ([]words.Set, error) { return s.modelsFromLattice(m, o, q) })
		if err != nil {
			return nil, 0, err
		}
		models = sortedSets(models)
		slices.Reverse(models)
		return models, len(models), nil
	})
}

// arrowedModels returns the models with their arrows, as an intermediate result.
func (s *System) arrowedModels(m *meter) (irreducibles, error) {
	return s.boundedModels(m, unlimited)
}

func (s *System) boundedModels(m *meter, q quota) (irreducibles, error) {
	return s.irreducibles.get(m, q, func() (models irreducibles, _ int, err error) {
		rows := s.rows
		if s.given != nil {
			if rows, err = s.findModels(m, m.working); err != nil {
				return models, 0, err
			}
		}
		if models, err = irreducibleRows(m, s.n, rows, q); err != nil {
			return models, 0, err
		}
		return models, len(models.rows), nil
	})
}

// modelsFromLattice walks all closed sets of the given rules, supersets first,
// and keeps those that the ones already kept do not meet in.
func (s *System) modelsFromLattice(m *meter, o *order, q quota) ([]words.Set, error) {
	space := &ruleSpace{
		closer: newCloser(s.index()), quota: q, models: incidenceOf(s.n, nil), scratch: words.New(s.n),
	}
	space.closer.start(o.constants, nil)
	err := m.alone(func(t *tally) {
		space.t = t
		w := walker{t: t, n: s.n, space: space}
		w.run(o.constants, o.falling)
	})
	return space.models.rows, err
}

// A ruleSpace closes sets by rules, each from the closed set before it.
type ruleSpace struct {
	t       *tally
	closer  *closer
	marks   []mark
	quota   quota
	models  *incidence
	scratch words.Set
	visits  int
}

func (s *ruleSpace) extend(f *fork) {
	c, barred := s.closer, s.scratch
	copy(barred, f.barred)
	here := c.mark()
	for _, b := range f.branches {
		if b.open {
			c.add(b.attr, barred)
			b.closure.Or(c.set)
			c.undo(here)
			if !s.t.spend(c.takeSteps() + len(barred)) {
				return
			}
		}
		barred.Add(b.attr)
	}
}

func (s *ruleSpace) enter(attr int) {
	s.marks = append(s.marks, s.closer.mark())
	s.closer.add(attr, nil)
}

func (s *ruleSpace) leave() {
	last := len(s.marks) - 1
	s.closer.undo(s.marks[last])
	s.marks = s.marks[:last]
}

func (s *ruleSpace) visit(closed words.Set) {
	if !s.t.spend(s.models.meet(s.scratch, closed)) {
		return
	}
	if !s.scratch.Equal(closed) {
		s.models.add(closed.Clone())
		if s.t.spend(50+s.models.n) && len(s.models.rows) > s.quota.Items {
			s.t.check(s.quota.exceeded())
		}
	}
	if s.visits++; s.visits%visitsPerReport == 0 {
		s.t.m.report("walking closed sets", s.visits, 0)
	}
}
