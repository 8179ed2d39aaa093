package mine

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/closuregen/closuregen/internal/dataset"
	"github.com/closuregen/closuregen/internal/words"
)

// AgreeSets returns the context whose implications are the functional
// dependencies of a table. The agree set of two records is the set of columns
// on which they agree. The rows are the agree sets that are not intersections
// of others, largest first; the others would change no closure.
//
// Like HyFD (Papenbrock and Naumann), it compares a sample of the pairs, mines
// the dependencies that the sample allows, and validates them on the table,
// which yields the pairs that break them; and so on until none does. All pairs
// are compared only where that is the cheaper way.
func AgreeSets(ctx context.Context, table *dataset.Table) (*dataset.Context, error) {
	const negligible = 30e6 // steps
	r := newRecords(table)
	j := newJob("the context of the table", "agree sets", r.n, Limit{})
	allPairs := int64(r.count) * int64(r.count) / 2 * int64(r.pairSteps())

	var rows []words.Set
	var err error
	if allPairs > negligible {
		m := newMeter(ctx, j)
		m.bound.Store(allPairs)
		rows, err = agreeBySampling(m, r)
	}
	if limit := (*LimitError)(nil); allPairs <= negligible || errors.As(err, &limit) {
		rows, err = agreeByAllPairs(newMeter(ctx, j), r)
	}
	if err != nil {
		return nil, err
	}
	return &dataset.Context{Schema: table.Schema, Rows: rows}, nil
}

// A survey gathers agree sets on all workers.
type survey struct {
	m          *meter
	records    *records
	validators []*validator
	models     []words.Set // of the pairs compared up to the last merge
}

func newSurvey(m *meter, r *records) *survey {
	return &survey{m: m, records: r, validators: make([]*validator, m.workers)}
}

func (s *survey) validator(t *tally) *validator {
	if s.validators[t.worker] == nil {
		s.validators[t.worker] = &validator{sample: newSample(s.records), splitter: newSplitter(s.records)}
	}
	return s.validators[t.worker]
}

// merge brings the models up to date, and returns how many are new.
func (s *survey) merge() (int, error) {
	all := newFamily(s.records.n)
	for _, model := range s.models {
		all.add(model)
	}
	old := all.count
	for _, v := range s.validators {
		if v != nil {
			for _, set := range v.seen.sets() {
				all.add(set)
			}
			v.seen = newFamily(s.records.n)
		}
	}
	found, err := irreducibleRows(s.m, s.records.n, all.sets(), s.m.working)
	if err != nil {
		return 0, err
	}
	s.models = found.rows
	fresh := 0
	for _, model := range s.models {
		if i, _ := all.add(model); i >= old {
			fresh++
		}
	}
	return fresh, nil
}

// tidy bounds the memory of a sample, by dropping the sets that are
// intersections of others. It reports whether the work may go on.
func (s *sample) tidy(t *tally) bool {
	if s.seen.count <= t.m.working.Items {
		return true
	}
	alone := newMeter(t.m.ctx, t.m.job)
	alone.workers = 1
	found, err := irreducibleRows(alone, s.n, s.seen.sets(), t.m.result)
	s.seen = newFamily(s.n)
	for _, row := range found.rows {
		s.seen.add(row)
	}
	return t.check(err)
}

func agreeByAllPairs(m *meter, r *records) ([]words.Set, error) {
	s := newSurvey(m, r)
	err := m.each("comparing records", r.count, func(t *tally, i int) {
		v := s.validator(t)
		v.compare(r.planesOf(int32(i)), r.planes[:i*r.size])
		t.spend(i * r.pairSteps())
		v.tidy(t)
	})
	if err != nil {
		return nil, err
	}
	_, err = s.merge()
	return s.models, err
}

func agreeBySampling(m *meter, r *records) ([]words.Set, error) {
	s := newSurvey(m, r)
	columns, err := s.partitionByColumns()
	if err != nil {
		return nil, err
	}
	// Columns that leave the fewest pairs together split first.
	attrs := attributesBy(r.n, func(c int) int {
		pairs := int64(0)
		for cluster := range columns[c].clusters {
			pairs += int64(len(cluster)) * int64(len(cluster))
		}
		return int(pairs / int64(r.count+1))
	})
	if err := s.sampleNeighbours(columns, attrs); err != nil {
		return nil, err
	}
	settled := newFamily(r.n) // premises whose closure in the sample is that in the table
	for {
		guess := FromRows(r.n, s.models)
		rules, err := guess.pseudoIntents(m, m.working)
		if err != nil {
			return nil, err
		}
		premises := newTrie(attrs)
		for _, p := range rules {
			if _, fresh := settled.add(p.generator); fresh {
				premises.insert(p.generator, nil)
			}
		}
		if fresh, err := s.validate("checking dependencies", columns, premises); fresh == 0 || err != nil {
			return s.models, err
		}
	}
}

// partitionByColumns returns for each column its clusters that are not small,
// and settles every premise of less than two columns.
func (s *survey) partitionByColumns() ([]partition, error) {
	all := make([]int32, s.records.count)
	for i := range all {
		all[i] = int32(i)
	}
	columns := make([]partition, s.records.n)
	return columns, s.m.each("sorting columns", len(columns), func(t *tally, c int) {
		v, large := s.validator(t), &columns[c]
		if c == 0 && len(all) > 0 {
			t.spend(v.compareNeighbours(all))
		}
		var parts partition
		v.splitter.split(&parts, all, c)
		for cluster := range parts.clusters {
			if len(cluster) <= smallCluster(1) {
				t.spend(v.comparePairs(cluster))
			} else {
				t.spend(v.compareNeighbours(cluster))
				large.members = append(large.members, cluster...)
				large.ends = append(large.ends, int32(len(large.members)))
			}
			if !v.tidy(t) {
				return
			}
		}
	})
}

// sampleNeighbours compares records that come out close together when split by
// all columns in a random order, for as long as that finds many new models.
func (s *survey) sampleNeighbours(columns []partition, attrs []int) error {
	n := s.records.n
	random := rand.New(rand.NewPCG(1, 2))
	path := make([]int32, n)
	for i := range path {
		path[i] = int32(i)
	}
	for {
		orders := newTrie(attrs)
		for range min(n, 4) {
			random.Shuffle(n, func(i, j int) { path[i], path[j] = path[j], path[i] })
			orders.insertPath(path, nil)
		}
		if fresh, err := s.validate("sampling records", columns, orders); fresh <= len(s.models)/4 || err != nil {
			return err
		}
	}
}

// validate settles the premises in a trie, and returns how many models that adds.
func (s *survey) validate(stage string, columns []partition, premises *trie) (int, error) {
	// A task takes a run of the clusters of a first column through a second.
	type task struct {
		run  partition
		next *node
	}
	var tasks []task
	for c, root := range premises.nodes[:premises.n] {
		for i := root.first; i < root.first+root.kids; i++ {
			for _, run := range columns[c].runs(8) {
				tasks = append(tasks, task{run: run, next: &premises.nodes[i]})
			}
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return int(b.next.kids - a.next.kids) })
	err := s.m.each(stage, len(tasks), func(t *tally, i int) {
		v := s.validator(t)
		for cluster := range tasks[i].run.clusters {
			if !v.descend(t, premises, tasks[i].next, cluster, 0) || !v.tidy(t) {
				return
			}
		}
	})
	if err != nil {
		return 0, err
	}
	return s.merge()
}
