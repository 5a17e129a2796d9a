package polyhedra

import "slices"

// Includes reports whether every point of q is in p.
func (p Polyhedron) Includes(b *Budget, q Polyhedron) (_ bool, err error) {
	if err := p.checkSameSpace(q); err != nil {
		return false, err
	}
	if p.empty || q.empty {
		return q.empty, nil
	}
	w := begin(b)
	defer w.end(&err)
	return w.includes(w.unshared(p, q)), nil
}

// Equal reports whether p and q have the same points. It compares canonical
// forms, in linear time, and spends none of the budget.
func (p Polyhedron) Equal(_ *Budget, q Polyhedron) (bool, error) {
	if err := p.checkSameSpace(q); err != nil {
		return false, err
	}
	return p.empty == q.empty && slices.EqualFunc(p.blocks, q.blocks, (*block).equal), nil
}

// includes reports whether the product of outer includes that of inner.
func (w *workspace) includes(outer, inner []*block) bool {
	// Counting refutes many inclusions: outer cannot constrain more dimensions,
	// or have more equalities.
	var spareEqs int32
	var constrained uint64
	for _, b := range inner {
		spareEqs += b.eqs
		constrained |= b.filter
	}
	for _, b := range outer {
		if spareEqs -= b.eqs; spareEqs < 0 || b.filter&^constrained != 0 {
			return false
		}
	}
	for _, b := range outer {
		if !w.blockIncludes(w.view(b), w.touching(inner, b.vars)) {
			return false
		}
	}
	return true
}

func (w *workspace) blockIncludes(b *block, inner []*block) bool {
	cons := b.constraints()
	if len(inner) == 1 && slices.Equal(b.vars, inner[0].vars) {
		other := w.view(inner[0])
		for i := range cons.rows {
			if !w.holdsOn(other, cons.row(i), i < int(b.eqs)) {
				return false
			}
		}
		return true
	}
	for i, other := range inner {
		inner[i] = w.view(other)
	}
	for i := range cons.rows {
		f := w.gather(cons.row(i), b.vars, i < int(b.eqs))
		if !w.extent(inner, f).satisfies(f.linear) {
			return false
		}
	}
	return true
}

// holdsOn reports whether b satisfies a constraint over its own columns.
func (w *workspace) holdsOn(b *block, row []num, equality bool) bool {
	w.step.values = w.products(w.step.values, row, b.generators())
	for i, v := range w.step.values {
		if v < 0 || v > 0 && (equality || i < int(b.lines)) {
			return false
		}
	}
	return true
}
