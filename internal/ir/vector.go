package ir

const (
	// VectorWords is the number of words in a vector.
	VectorWords = 4
	// minVectorWords is the shortest row for which vectors are worth the call that it takes to reach them.
	minVectorWords = 24
)

// A RowUnion is what a loop does that adds to an array, for each bit i of a word,
// the entry Index[First+i] of Rows. Vector registers can hold the array meanwhile.
type RowUnion struct {
	To          *Array
	Rows, Index *Table
	First       *Expr
}

// Vectorize is a last pass, for a target with vector instructions. It marks the
// loops that are a RowUnion, and returns them.
func (f *Func) Vectorize() (loops []*Loop) {
	Walk(f.Body, func(s Stmt) {
		if loop, ok := s.(*Loop); ok {
			loop.Union = loop.rowUnion()
			if loop.Union != nil {
				loops = append(loops, loop)
			}
		}
	})
	return loops
}

func (l *Loop) rowUnion() *RowUnion {
	if l.Var == nil || len(l.Body) != 2 {
		return nil
	}
	point, isPoint := l.Body[0].(*Point)
	add, isCombine := l.Body[1].(*Combine)
	v := l.Var.Expr()
	if !isPoint || !isCombine || !l.While.Expr.Same(v.IsSet().Expr) || !l.Next.Same(v.WithoutLowest()) {
		return nil
	}
	row, entry := point.Array, point.Entry
	if add.Op != OpOr || add.From != row || row.Table.Bytes != 8 || row.Len != add.To.Len || row.Len < minVectorWords {
		return nil
	}
	if entry.Op != OpLoad || entry.Table.Width != 1 || entry.X.Op != OpAdd || !entry.X.Y.Same(v.Lowest()) {
		return nil
	}
	return &RowUnion{To: add.To, Rows: row.Table, Index: entry.Table, First: entry.X.X}
}

// vectorized corrects the counts after a RowUnion of so many rows, which was run word by word.
func (m *meter) vectorized(u *RowUnion, rows int) {
	if rows > 0 {
		vectors := (u.To.Len + VectorWords - 1) / VectorWords
		m.loads += (rows+1)*vectors - rows*u.To.Len
		m.stores += vectors - rows*u.To.Len
	}
}
