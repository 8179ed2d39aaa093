package ir

// The processor that a meter imitates is like most of the last ten years.
const (
	lineBytes      = 64
	pageBytes      = 4 << 10
	nearLines      = 512 // a first-level cache of 32 KiB
	loadCycles     = 5   // from that cache
	multiplyCycles = 3
)

// BusyCalls is how many calls a busy program makes before other work empties the caches.
const BusyCalls = 8

// A chain is a series of operations, each of which waits for the one before.
type chain struct {
	cycles int32 // if every load finds the nearest cache
	loads  int32 // from tables
}

func longer(a, b chain) chain {
	if a.cycles >= b.cycles {
		return a
	}
	return b
}

func (c chain) then(cycles int32) chain { return chain{c.cycles + cycles, c.loads} }

// counts are sums over calls.
type counts struct {
	calls, ops, loads, stores int
	cycles, depth             int // of the longest chain
	lines, misses             int // cache lines of tables that were read, and not found
	coldLines, coldPages      int // read for the first time within BusyCalls calls
	wrongGuesses              int
}

// A meter counts work as a simple processor would meet it: with a direct-mapped
// cache, and a two-bit counter that guesses each branch. The zero meter has neither.
type meter struct {
	counts
	*processor
}

type processor struct {
	addresses map[*Table]int
	table     *Table // the latest one, with its address and the latest line
	address   int
	line      int

	cache                [nearLines]int
	lineSpell, pageSpell []int32 // the latest spell of BusyCalls calls that read each
	spell                int32
	guesses              map[*If]int8
	trips                map[*Loop]int
}

// newProcessor returns a processor that has read all the tables once.
func newProcessor(tables []*Table) *processor {
	p := &processor{addresses: map[*Table]int{}, guesses: map[*If]int8{}, trips: map[*Loop]int{}, spell: 1}
	end := 0
	for _, t := range tables {
		p.addresses[t] = end
		end += len(t.Words) * t.Bytes
	}
	p.lineSpell, p.pageSpell = make([]int32, end/lineBytes+1), make([]int32, end/pageBytes+1)
	for line := range p.lineSpell {
		p.cache[line%nearLines] = line
	}
	return p
}

func (m *meter) load(t *Table, integer int) {
	m.loads++
	if m.processor == nil {
		return
	}
	if t != m.table {
		m.table, m.address, m.line = t, m.addresses[t], -1
	}
	address := m.address + integer*t.Bytes
	line, page := address/lineBytes, address/pageBytes
	if line == m.line {
		return
	}
	m.line = line
	m.lines++
	if m.cache[line%nearLines] != line {
		m.cache[line%nearLines] = line
		m.misses++
	}
	if m.lineSpell[line] != m.spell {
		m.lineSpell[line] = m.spell
		m.coldLines++
	}
	if m.pageSpell[page] != m.spell {
		m.pageSpell[page] = m.spell
		m.coldPages++
	}
}

func (m *meter) branch(s *If, taken bool) {
	if m.processor == nil {
		return
	}
	guess := m.guesses[s]
	if taken != (guess > 0) {
		m.wrongGuesses++
	}
	if taken {
		m.guesses[s] = min(guess+1, 2)
	} else {
		m.guesses[s] = max(guess-1, -1)
	}
}

// loop counts the end of a loop, which is guessed only if it ran as often the last time.
func (m *meter) loop(s *Loop, trips int) {
	if m.processor != nil && m.trips[s] != trips {
		m.trips[s] = trips
		m.wrongGuesses++
	}
}

func (m *meter) finish(longest chain) {
	m.calls++
	m.cycles += int(longest.cycles)
	m.depth += int(longest.loads)
	if m.processor == nil {
		return
	}
	m.table = nil
	if m.calls%BusyCalls == 0 {
		m.spell++
	}
}
