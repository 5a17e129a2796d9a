package polyhedra

import (
	"slices"
	"sync/atomic"
)

// A block is an immutable, non-empty polyhedron over a few dimensions, which is
// not a product of smaller ones and is constrained in each of them.
//
// Column 0 of a row is a constraint's constant or a generator's divisor, which
// is 0 for rays and lines. Column i+1 belongs to vars[i]. No row has a common
// factor. Equalities and lines are in reduced echelon form, the other rows are
// reduced by them, and inequalities are sorted, so that equal blocks have
// identical constraints.
type block struct {
	vars   []int  // sorted
	filter uint64 // bit v%64 for each v of vars
	shape
	sparse atomic.Pointer[[]Constraint] // filled on first use
}

// A shape is the part of a block that does not depend on its dimensions' names.
type shape struct {
	// cells holds, in order, the equalities, the inequalities, the lines, the
	// points and rays, and for each point or ray the set of inequalities that
	// it does not saturate.
	cells []int64
	bigs  bigTable
	counts
}

type counts struct {
	eqs, ineqs, lines, rays int32 // rays includes points
	points                  int32

	// needsPositivity is whether "divisor >= 0", which is not stored, is a facet
	// of the block's cone.
	needsPositivity bool
}

func (b *block) width() int { return len(b.vars) + 1 }

func (b *block) section(start, rows int32) matrix {
	width := b.width()
	return matrix{b.cells[int(start)*width : int(start+rows)*width], int(rows), width}
}

func (b *block) constraints() matrix  { return b.section(0, b.eqs+b.ineqs) }
func (b *block) equalities() matrix   { return b.section(0, b.eqs) }
func (b *block) inequalities() matrix { return b.section(b.eqs, b.ineqs) }
func (b *block) generators() matrix   { return b.section(b.eqs+b.ineqs, b.lines+b.rays) }
func (b *block) lineRows() matrix     { return b.section(b.eqs+b.ineqs, b.lines) }
func (b *block) rayRows() matrix      { return b.section(b.eqs+b.ineqs+b.lines, b.rays) }

// numbers returns the cells that are nums and not bits.
func (b *block) numbers() []num { return b.cells[:int(b.eqs+b.ineqs+b.lines+b.rays)*b.width()] }

func (b *block) slack() matrix {
	return matrix{b.cells[len(b.numbers()):], int(b.rays), wordsFor(int(b.ineqs))}
}

func filterBit(dim int) uint64 { return 1 << (dim & 63) }

func filterOf(dims []int) uint64 {
	var filter uint64
	for _, dim := range dims {
		filter |= filterBit(dim)
	}
	return filter
}

func (b *block) has(dim int) bool {
	return b.filter&filterBit(dim) != 0 && slices.Contains(b.vars, dim)
}

func (b *block) hasAny(dims []int) bool { return slices.ContainsFunc(dims, b.has) }

// allocBlock returns a block with a copy of vars and n zero cells. Small blocks
// are the common case, and get one allocation for all three parts.
func allocBlock(vars []int, n int) *block {
	var b *block
	switch {
	case len(vars) == 1 && n <= 10:
		m := new(struct {
			block
			vars  [1]int
			cells [10]int64
		})
		b, m.block.vars, m.block.cells = &m.block, m.vars[:], m.cells[:n]
	case len(vars) <= 3 && n <= 23:
		m := new(struct {
			block
			vars  [3]int
			cells [23]int64
		})
		b, m.block.vars, m.block.cells = &m.block, m.vars[:len(vars)], m.cells[:n]
	case len(vars) <= 4 && n <= 42:
		m := new(struct {
			block
			vars  [4]int
			cells [42]int64
		})
		b, m.block.vars, m.block.cells = &m.block, m.vars[:len(vars)], m.cells[:n]
	case len(vars) <= 10:
		m := new(struct {
			block
			vars [10]int
		})
		b, m.block.vars, m.cells = &m.block, m.vars[:len(vars)], make([]int64, n)
	default:
		b = &block{vars: make([]int, len(vars)), shape: shape{cells: make([]int64, n)}}
	}
	copy(b.vars, vars)
	b.filter = filterOf(vars)
	return b
}

// allocLike returns a block with the counts and the slack of b, over vars, with
// eqs equalities. Its other cells are zero.
func (w *workspace) allocLike(b *block, vars []int, eqs int32) *block {
	slack := b.slack().cells
	size := int(eqs+b.ineqs+b.lines+b.rays)*(len(vars)+1) + len(slack)
	w.charge(size)
	like := allocBlock(vars, size)
	like.counts, like.eqs = b.counts, eqs
	copy(like.cells[size-len(slack):], slack)
	return like
}

// publish makes b, whose handles refer to w, self-contained and part of the result.
func (w *workspace) publish(b *block) {
	if len(w.bigs) > 0 {
		b.bigs.adopt(b.numbers(), w.bigs)
	}
	w.made = append(w.made, b)
}

// view returns b with handles that refer to w.
func (w *workspace) view(b *block) *block {
	if b.bigs == nil {
		return b
	}
	return w.viewBig(b)
}

func (w *workspace) viewBig(b *block) *block {
	w.charge(len(b.cells))
	v := &block{vars: b.vars, filter: b.filter, shape: b.shape}
	v.cells, v.bigs = w.nums.take(len(b.cells)), nil
	copy(v.cells, b.cells)
	w.bigs.adopt(v.numbers(), b.bigs)
	return v
}

// equal reports whether b and c are the same set over the same dimensions.
func (b *block) equal(c *block) bool { return b == c || b.filter == c.filter && b.equalRows(c) }

func (b *block) equalRows(c *block) bool {
	if b.eqs != c.eqs || b.ineqs != c.ineqs || !slices.Equal(b.vars, c.vars) {
		return false
	}
	// Handles are numbered in order of appearance, so they too must be the same.
	cells := b.constraints().cells
	if !slices.Equal(cells, c.constraints().cells) {
		return false
	}
	return b.bigs == nil || !slices.ContainsFunc(cells, func(x num) bool {
		return !isSmall(x) && !slices.Equal(b.bigs.magnitude(x), c.bigs.magnitude(x))
	})
}

// sparseConstraints returns b's constraints. Callers must not change them.
func (b *block) sparseConstraints() []Constraint {
	if cached := b.sparse.Load(); cached != nil {
		return *cached
	}
	cs := b.appendConstraints(make([]Constraint, 0, b.eqs+b.ineqs))
	b.sparse.Store(&cs)
	return cs
}

func (b *block) appendConstraints(cs []Constraint) []Constraint {
	rows := b.constraints()
	sparse := newSparseWriter(b.vars, b.bigs, rows)
	for i := range rows.rows {
		row := rows.row(i)
		cs = append(cs, Constraint{Expr{sparse.terms(row), b.bigs.toInt(row[0])}, i < int(b.eqs)})
	}
	return cs
}

// A sparseWriter turns the rows of a matrix into Terms that share one allocation.
type sparseWriter struct {
	vars []int
	bigs bigTable
	free []Term
}

func newSparseWriter(vars []int, bigs bigTable, m matrix) sparseWriter {
	n := 0
	for i := range m.rows {
		for _, x := range m.row(i)[1:] {
			if x != 0 {
				n++
			}
		}
	}
	return sparseWriter{vars, bigs, make([]Term, n)}
}

func (s *sparseWriter) terms(row []num) []Term {
	n := 0
	for i, x := range row[1:] {
		if x == 0 {
			continue
		}
		t := &s.free[n]
		n++
		t.Dim = s.vars[i]
		if isSmall(x) {
			t.Coeff.small = x
		} else {
			t.Coeff = s.bigs.largeInt(x)
		}
	}
	terms := s.free[:n:n]
	s.free = s.free[n:]
	return terms
}
