package ir

import "slices"

// passes are what [Builder.Finish] does to a function, in order. None changes
// what it computes.
var passes = []struct {
	name string
	run  func(*Func)
}{
	{"unroll short loops", unrollLoops},
	{"settle constant branches", settleBranches},
	{"split long functions", splitFunction},
	{"keep short arrays in registers", assignRegisters},
	{"drop what nothing reads", dropUnread},
}

const (
	// maxUnrolledSize bounds the instructions that take the place of a loop.
	maxUnrolledSize = 400
	// MaxUnrolledWords is the longest Combine that a printer spells out word by word.
	MaxUnrolledWords = 96
	// statementsPerPart keeps functions short: a compiler's time and memory grow
	// faster than their length.
	statementsPerPart = 400
	// maxRegisters is the longest local array, and maxParameterRegisters the
	// longest parameter, whose words become variables.
	maxRegisters          = 12
	maxParameterRegisters = 4
)

// unrollLoops spells out the short loops over constant ranges that hold no other loop.
func unrollLoops(f *Func) {
	f.Body = rewrite(f.Body, func(s Stmt) []Stmt {
		loop, ok := s.(*Loop)
		if !ok {
			return []Stmt{s}
		}
		trips, ok := loop.trips()
		if !ok || trips > 1 && trips*size(loop.Body) > maxUnrolledSize || !isUnrollable(loop, trips) {
			return []Stmt{s}
		}
		var block []Stmt
		for i := range trips {
			block = append(block, substitute(loop.Body, loop.Var, Number(int(loop.Start.Value)+i))...)
		}
		return block
	})
}

// trips returns how often a loop runs, if it counts between two constants.
func (l *Loop) trips() (int, bool) {
	if l.Var == nil || !l.Start.IsConstant() {
		return 0, false
	}
	v, while := l.Var.Expr(), l.While.Expr
	if while.Op != OpLess || !while.X.Same(v) || !while.Y.IsConstant() || !l.Next.Same(v.Add(Number(1))) {
		return 0, false
	}
	return int(while.Y.Value) - int(l.Start.Value), true
}

func isUnrollable(loop *Loop, trips int) bool {
	ok := true
	Walk(loop.Body, func(s Stmt) {
		switch s := s.(type) {
		case *Break:
			ok = ok && s.Label != loop.Label
		case *Loop, *Declare:
			ok = ok && trips == 1
		}
	})
	return ok
}

// settleBranches drops the branches that do nothing, or always go one way.
func settleBranches(f *Func) {
	f.Body = rewrite(f.Body, func(s Stmt) []Stmt {
		switch s := s.(type) {
		case *Assign:
			if s.To.Same(s.Value) {
				return nil
			}
		case *If:
			if s.Cond.Expr.is(1) {
				return s.Then
			}
			if s.Cond.Expr.is(0) || len(s.Then)+len(s.Else) == 0 {
				return s.Else
			}
		}
		return []Stmt{s}
	})
}

// splitFunction moves long runs of statements that touch only the first
// parameter into parts of their own.
func splitFunction(f *Func) {
	movable := func(s Stmt) bool { return touchesOnly(s, f.Parameters[0]) }
	split := func(block []Stmt) []Stmt {
		var result []Stmt
		for len(block) > 0 {
			run := slices.IndexFunc(block, func(s Stmt) bool { return !movable(s) })
			if run < 0 {
				run = len(block)
			}
			if run <= statementsPerPart {
				run = min(run+1, len(block))
				result = append(result, block[:run]...)
			} else {
				for body := range slices.Chunk(block[:run], statementsPerPart) {
					f.Parts = append(f.Parts, &Part{Body: body})
					result = append(result, &Call{Part: f.Parts[len(f.Parts)-1]})
				}
			}
			block = block[run:]
		}
		return result
	}
	f.Body = split(rewrite(f.Body, func(s Stmt) []Stmt {
		switch s := s.(type) {
		case *If:
			s.Then, s.Else = split(s.Then), split(s.Else)
		case *Loop:
			s.Body = split(s.Body)
		}
		return []Stmt{s}
	}))
}

func touchesOnly(s Stmt, a *Array) bool {
	only := true
	Walk([]Stmt{s}, func(s Stmt) {
		switch s.(type) {
		case *Comment, *Assign, *If:
			Operands(s, func(e *Expr) { only = only && e.Var == nil && (e.Array == nil || e.Array == a) })
		default:
			only = false
		}
	})
	return only
}

// assignRegisters marks the short arrays that only constants index, and spells
// out word by word the statements that take one of them whole.
func assignRegisters(f *Func) {
	inMemory := map[*Array]bool{}
	for i, a := range f.Parameters {
		inMemory[a] = a.Len > maxParameterRegisters || a.Len > 1 && (i > 0 || len(f.Parts) > 0)
	}
	arrays := slices.Clone(f.Parameters)
	f.walk(func(s Stmt) {
		switch s := s.(type) {
		case *Declare:
			arrays = append(arrays, s.Array)
		case *Combine:
			arrays = append(arrays, s.From)
		}
		Operands(s, func(e *Expr) {
			if e.Op == OpWord {
				arrays = append(arrays, e.Array)
				inMemory[e.Array] = inMemory[e.Array] || !e.X.IsConstant()
			}
		})
	})
	for _, a := range arrays {
		a.InRegisters = a.Table == nil && a.Len <= maxRegisters && !inMemory[a]
	}
	f.Body = rewrite(f.Body, wordByWord)
}

func wordByWord(s Stmt) []Stmt {
	var block []Stmt
	switch s := s.(type) {
	case *Declare:
		if !s.Array.InRegisters && (s.From == nil || !s.From.InRegisters) {
			return []Stmt{s}
		}
		if !s.Array.InRegisters {
			block = append(block, &Declare{Array: s.Array})
		}
		for i := range s.Array.Len {
			value := Mask(0)
			if s.From != nil {
				value = s.From.Word(i)
			}
			block = append(block, &Assign{To: s.Array.Word(i), Value: value})
		}
	case *Combine:
		if !s.To.InRegisters && !s.From.InRegisters {
			return []Stmt{s}
		}
		for i := range s.From.Len {
			to := s.To.Word(s.Offset + i)
			block = append(block, &Assign{To: to, Value: operation(s.Op, to, s.From.Word(i))})
		}
	default:
		return []Stmt{s}
	}
	return block
}

// Register returns a number for the variable, or the word in a register, that e is.
func (e *Expr) Register() (int, bool) {
	switch {
	case e.Op == OpVar:
		return e.Var.slot, true
	case e.Op == OpWord && e.Array.InRegisters:
		return e.Array.slot + int(e.X.Value), true
	}
	return 0, false
}

// dropUnread drops the assignments to variables that only feed themselves, and
// the entries that nothing reads. Compilers refuse those, or warn of them.
func dropUnread(f *Func) {
	for dropped := true; dropped; {
		read := f.slotsRead()
		dropped = false
		f.Body = rewrite(f.Body, func(s Stmt) []Stmt {
			slot, ok := writes(s)
			if ok && !read[slot] {
				dropped = true
				return nil
			}
			return []Stmt{s}
		})
	}
	settleBranches(f)
}

// writes returns the slot of the variable or entry that s sets, if it sets one.
func writes(s Stmt) (int, bool) {
	switch s := s.(type) {
	case *Assign:
		return s.To.Register()
	case *Point:
		return s.Array.slot, true
	}
	return 0, false
}

func (f *Func) slotsRead() []bool {
	read := make([]bool, f.slots)
	for _, a := range f.Parameters {
		for i := range a.Len {
			read[a.slot+i] = true
		}
	}
	f.walk(func(s Stmt) {
		own, isWrite := writes(s)
		switch s := s.(type) {
		case *Combine:
			read[s.From.slot] = true
		case *Declare:
			if s.From != nil {
				read[s.From.slot] = true
			}
		}
		Operands(s, func(e *Expr) {
			slot, ok := e.Register()
			if e.Op == OpWord && !ok {
				slot, ok = e.Array.slot, true
			}
			if ok && (!isWrite || slot != own) {
				read[slot] = true
			}
		})
	})
	return read
}
