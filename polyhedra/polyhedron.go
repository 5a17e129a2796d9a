package polyhedra

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// A Polyhedron is a closed convex set of rational points. It is immutable, free
// to copy and safe for concurrent use. The zero value is Universe(0).
type Polyhedron struct {
	blocks []*block // disjoint, sorted by first dimension; none if empty
	dims   int
	empty  bool
}

// Universe returns the whole space. A negative dims counts as 0.
func Universe(dims int) Polyhedron { return Polyhedron{dims: max(dims, 0)} }

// Empty returns the polyhedron with no points. A negative dims counts as 0.
func Empty(dims int) Polyhedron { return Polyhedron{dims: max(dims, 0), empty: true} }

// Dims returns the number of dimensions of the space that p lies in.
func (p Polyhedron) Dims() int { return p.dims }

// IsEmpty reports whether p has no points.
func (p Polyhedron) IsEmpty() bool { return p.empty }

// Constraints returns a minimal system for p, in a canonical form: equal
// polyhedra give identical results. Each equality has a positive coefficient on
// its highest dimension, which no other constraint mentions. No constraint has
// a common factor. An empty polyhedron gives -1 >= 0.
func (p Polyhedron) Constraints() []Constraint {
	if p.empty {
		return []Constraint{contradiction()}
	}
	n := 0
	for _, b := range p.blocks {
		n += int(b.eqs + b.ineqs)
	}
	cs := make([]Constraint, 0, n)
	for _, b := range p.blocks {
		cs = b.appendConstraints(cs)
	}
	return cs
}

func contradiction() Constraint { return Constraint{Expr: Expr{Const: NewInt(-1)}} }

// ConstraintsOn yields those of p's Constraints that bear on any of dims,
// directly or through other constraints. An empty polyhedron yields -1 >= 0.
// The terms are shared between calls and must not be changed.
func (p Polyhedron) ConstraintsOn(dims ...int) iter.Seq[Constraint] {
	return func(yield func(Constraint) bool) { p.yieldConstraints(dims, yield) }
}

func (p Polyhedron) yieldConstraints(dims []int, yield func(Constraint) bool) {
	if p.empty {
		yield(contradiction())
	}
	filter := filterOf(dims)
	for _, b := range p.blocks {
		if b.filter&filter == 0 || !b.hasAny(dims) {
			continue
		}
		for _, c := range b.sparseConstraints() {
			if !yield(c) {
				return
			}
		}
	}
}

// String writes p's constraints like "{x0 >= 0, -x0 + x1 == 0}".
func (p Polyhedron) String() string {
	var parts []string
	for _, c := range p.Constraints() {
		parts = append(parts, c.String())
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func checkDims(dims int) error {
	if dims < 0 {
		return fmt.Errorf("polyhedra: negative number of dimensions %d", dims)
	}
	return nil
}

func (p Polyhedron) checkSameSpace(q Polyhedron) error {
	if p.dims != q.dims {
		return fmt.Errorf("polyhedra: operands have %d and %d dimensions", p.dims, q.dims)
	}
	return nil
}

// blockOf returns the block that has dim, or nil if dim is unconstrained.
func (p Polyhedron) blockOf(dim int) *block {
	for _, b := range p.blocks {
		if b.has(dim) {
			return b
		}
	}
	return nil
}

// touching returns those of blocks that have any of dims, in order.
func (w *workspace) touching(blocks []*block, dims []int) []*block {
	w.charge(1 + len(blocks)/4)
	found := w.blocks.take(min(len(dims), len(blocks)))[:0]
	filter := filterOf(dims)
	for _, b := range blocks {
		if b.filter&filter != 0 && b.hasAny(dims) {
			found = append(found, b)
		}
	}
	return found
}

// unshared returns the blocks of p that q lacks, and those of q that p lacks.
func (w *workspace) unshared(p, q Polyhedron) (onlyP, onlyQ []*block) {
	ps, qs := p.blocks, q.blocks
	w.charge(1 + len(ps) + len(qs))
	onlyP, onlyQ = w.blocks.take(len(ps))[:0], w.blocks.take(len(qs))[:0]
	for len(ps) > 0 && len(qs) > 0 {
		switch {
		case ps[0].equal(qs[0]):
			ps, qs = ps[1:], qs[1:]
		case ps[0].vars[0] < qs[0].vars[0]:
			onlyP, ps = append(onlyP, ps[0]), ps[1:]
		default:
			onlyQ, qs = append(onlyQ, qs[0]), qs[1:]
		}
	}
	return append(onlyP, ps...), append(onlyQ, qs...)
}

func byFirstDim(a, b *block) int { return cmp.Compare(a.vars[0], b.vars[0]) }

// replace returns p without the blocks old, which must be in p's order, and with
// those that w has made since the last call.
func (w *workspace) replace(p Polyhedron, old []*block) Polyhedron {
	made := w.made
	if len(old)+len(made) == 0 {
		return p
	}
	if len(made) > 1 {
		slices.SortFunc(made, byFirstDim)
	}
	blocks := make([]*block, 0, len(p.blocks)-len(old)+len(made))
	for _, b := range p.blocks {
		if len(old) > 0 && old[0] == b {
			old = old[1:]
			continue
		}
		for len(made) > 0 && made[0].vars[0] < b.vars[0] {
			blocks, made = append(blocks, made[0]), made[1:]
		}
		blocks = append(blocks, b)
	}
	p.blocks = append(blocks, made...)
	w.made = w.made[:0]
	return p
}
