package mine

import (
	"errors"
	"math"
	"sync"
)

// A route is one way to a result.
type route[T any] func(*meter) (T, error)

// race runs two routes side by side, and returns the first conclusive outcome.
// Nothing cheap tells which of two exponential searches is the short one; a
// race costs at most twice the better of them.
//
// Under an exact meter "first" is counted in steps, not in time: a route that
// ends after s steps lets the other run until it has spent as many, so the
// scheduler has no say in the outcome.
func race[T any](m *meter, first, second route[T]) (T, error) {
	type lane struct {
		meter
		run   route[T]
		value T
		err   error
	}
	lanes := [2]*lane{{run: first}, {run: second}}
	for _, l := range lanes {
		l.job, l.ctx, l.exact, l.workers = m.job, m.ctx, m.exact, m.workers
		if m.exact {
			l.workers = 1
		}
		l.parent, l.ways = m, int64(len(lanes))
		l.bound.Store(math.MaxInt64)
	}
	lanes[1].muted.Store(true)

	var group sync.WaitGroup
	for i, l := range lanes {
		group.Go(func() {
			l.value, l.err = l.run(&l.meter)
			switch rival := lanes[1-i]; {
			case !conclusive(l.err):
				rival.muted.Store(false)
			case m.exact:
				rival.bound.Store(l.spent.Load())
			default:
				rival.bound.Store(-1)
			}
		})
	}
	group.Wait()

	var winner *lane
	for _, l := range lanes {
		if conclusive(l.err) && (winner == nil || l.spent.Load() < winner.spent.Load()) {
			winner = l
		}
	}
	if winner == nil {
		// More steps might still help a route that ran out of them.
		var none T
		if limit, ok := errors.AsType[*LimitError](lanes[1].err); ok && limit.Steps != 0 {
			return none, lanes[1].err
		}
		return none, lanes[0].err
	}
	if err := m.spend(winner.ways * winner.spent.Load()); err != nil {
		return winner.value, err
	}
	return winner.value, winner.err
}
