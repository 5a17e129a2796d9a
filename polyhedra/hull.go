package polyhedra

import "slices"

// Hull returns the smallest closed convex polyhedron that includes p and q.
func (p Polyhedron) Hull(b *Budget, q Polyhedron) (_ Polyhedron, err error) {
	if err := p.checkSameSpace(q); err != nil {
		return Polyhedron{}, err
	}
	if p.empty {
		return q, nil
	}
	if q.empty {
		return p, nil
	}
	w := begin(b)
	defer w.end(&err)
	return w.hull(p, q), nil
}

// hull leaves alone the blocks that p and q share, since they are factors of the
// result too. All others must be joined together: the hull of (0, 0) and (1, 1)
// relates dimensions that neither operand does.
func (w *workspace) hull(p, q Polyhedron) Polyhedron {
	onlyP, onlyQ := w.unshared(p, q)
	if len(onlyP) == 0 {
		return p
	}
	if len(onlyQ) == 0 {
		return q
	}
	vars, varsQ := w.varsOf(onlyP, nil), w.varsOf(onlyQ, nil)
	if !slices.Equal(vars, varsQ) {
		// What either operand leaves unconstrained is unconstrained in the hull.
		return w.hull(w.forget(p, w.without(vars, varsQ)), w.forget(q, w.without(varsQ, vars)))
	}
	if len(vars) == 1 {
		w.makeInterval(vars[0], w.span(w.view(onlyP[0]).interval(), w.view(onlyQ[0]).interval()))
		return w.replace(p, onlyP)
	}
	if w.includes(onlyP, onlyQ) {
		return p
	}
	if w.includes(onlyQ, onlyP) {
		return q
	}
	if generatorCount(onlyP) < generatorCount(onlyQ) {
		p, onlyP, onlyQ = q, onlyQ, onlyP
	}
	c, added := &w.cone, &w.other.gen
	w.load(c, onlyP, vars)
	w.loadGenerators(&w.other, onlyQ, vars)
	for i := range added.lin.rows {
		w.addRow(&c.gen, added.lin.row(i), true)
	}
	// Rays go first, as they tend to make points redundant.
	for _, points := range [...]bool{false, true} {
		for i := range added.ray.rows {
			if row := added.ray.row(i); (row[0] != 0) == points {
				w.addRow(&c.gen, row, false)
			}
		}
	}
	w.store()
	return w.replace(p, onlyP)
}

// generatorCount returns the size of the product of blocks, up to a limit.
func generatorCount(blocks []*block) int64 {
	points, others := int64(1), int64(0)
	for _, b := range blocks {
		points = min(points*int64(b.points), maxCells)
		others += int64(b.lines + b.rays - b.points)
	}
	return points + others
}

// without returns the members of dims that are not in the sorted list drop.
func (w *workspace) without(dims, drop []int) []int {
	rest := w.ints.take(len(dims))[:0]
	for _, dim := range dims {
		if _, found := slices.BinarySearch(drop, dim); !found {
			rest = append(rest, dim)
		}
	}
	return rest
}
