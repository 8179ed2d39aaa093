package proof

import (
	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
)

// rules proves straight-line rules. They reach a fixed point unless a rule adds
// to the premise of one that has already had its last turn; then the basis has to be direct.
func (p *prover) rules(k *kernel.Rules, s *Source) error {
	var all []words.Rule
	read, settles := words.New(s.n), true
	for _, b := range k.Blocks {
		all = append(all, b.Rules...)
		reading := read.Clone()
		for _, r := range b.Rules {
			settles = settles && !r.Conclusion.Clone().AndNot(r.Premise).Intersects(read)
			if reading.Or(r.Premise); !b.Loop {
				read = reading
			}
		}
		read = reading
	}
	if settles {
		return p.equivalent(all, s)
	}
	if err := p.valid(all, s); err != nil {
		return err
	}
	blocks := make([][]listed, len(k.Blocks))
	for i, b := range k.Blocks {
		blocks[i] = list(b.Rules)
	}
	return p.monotoneCovers(inLanes(s.n, func(planes []uint64) (steps int) {
		for i, rules := range blocks {
			for again := true; again; {
				again = false
				for _, r := range rules {
					grew, cost := r.fire(planes, ^uint64(0))
					again, steps = again || k.Blocks[i].Loop && grew != 0, steps+cost
				}
			}
		}
		return steps
	}), s)
}
