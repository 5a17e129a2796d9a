package polyhedra

import "slices"

// FromConstraints returns the points of a space of dims dimensions that satisfy cs.
func FromConstraints(b *Budget, dims int, cs []Constraint) (Polyhedron, error) {
	if err := checkDims(dims); err != nil {
		return Polyhedron{}, err
	}
	return Universe(dims).Constrain(b, cs...)
}

// Constrain returns the points of p that satisfy cs.
func (p Polyhedron) Constrain(b *Budget, cs ...Constraint) (_ Polyhedron, err error) {
	w := begin(b)
	defer w.end(&err)
	forms, err := w.parseConstraints(cs, p.dims)
	if err != nil {
		return Polyhedron{}, err
	}
	return w.constrainAll(p, forms), nil
}

// Intersect returns the points that are in both p and q.
func (p Polyhedron) Intersect(b *Budget, q Polyhedron) (_ Polyhedron, err error) {
	if err := p.checkSameSpace(q); err != nil {
		return Polyhedron{}, err
	}
	if p.empty || q.empty {
		return Empty(p.dims), nil
	}
	w := begin(b)
	defer w.end(&err)
	onlyP, onlyQ := w.unshared(p, q)
	n := 0
	for _, blk := range onlyQ {
		n += int(blk.eqs + blk.ineqs)
	}
	forms := w.forms.take(n)[:0]
	for _, blk := range onlyQ {
		if len(w.touching(onlyP, blk.vars)) == 0 {
			w.made = append(w.made, blk)
			continue
		}
		cons := w.view(blk).constraints()
		w.charge(len(cons.cells))
		for i := range cons.rows {
			forms = append(forms, w.gather(cons.row(i), blk.vars, i < int(blk.eqs)))
		}
	}
	return w.constrainAll(w.replace(p, nil), forms), nil
}

// foldConstants replaces in f the dimensions that p fixes at an integer, so that
// their blocks need not be merged and split again.
func (w *workspace) foldConstants(p Polyhedron, f form) form {
	w.charge(len(f.terms) * (1 + len(p.blocks)/4))
	terms := f.terms[:0]
	for _, t := range f.terms {
		if b := p.blockOf(t.dim); b != nil {
			if value, ok := b.constant(); ok {
				f.k = w.add(f.k, w.mul(t.coeff, value))
				continue
			}
		}
		terms = append(terms, t)
	}
	f.terms = terms
	return f
}

// constrain returns p, which is not empty, with one more constraint.
func (w *workspace) constrain(p Polyhedron, f form) Polyhedron {
	f = w.foldConstants(p, f)
	dims := w.dimsOf(f)
	old := w.touching(p.blocks, dims)
	if f.linear && len(old) == 1 && w.define(w.view(old[0]), f) {
		return w.replace(p, old)
	}
	switch in := w.extent(old, f); {
	case in.satisfies(f.linear):
		return p
	case in.violates(f.linear):
		return Empty(p.dims)
	}
	if len(dims) == 1 && (len(old) == 0 || len(old[0].vars) == 1) {
		w.cutInterval(old, f)
		return w.replace(p, old)
	}
	w.load(&w.cone, old, w.varsOf(old, dims))
	w.addConstraint(f)
	w.store()
	return w.replace(p, old)
}

// addConstraint adds f to w.cone.
func (w *workspace) addConstraint(f form) {
	c := &w.cone
	row := w.nums.zeroed(c.width())
	f.spread(row, c.vars)
	w.normalize(row)
	w.addRow(&c.con, row, f.linear)
}

// cutInterval makes the block for a constraint on one dimension that cuts
// through the dimension's block, if it has one.
func (w *workspace) cutInterval(old []*block, f form) {
	var in interval
	if len(old) > 0 {
		in = w.view(old[0]).interval()
	}
	t := f.terms[0]
	root := ratio{-f.k * sign(t.coeff), abs(t.coeff)}
	if f.linear || t.coeff > 0 {
		in.lo = root
	}
	if f.linear || t.coeff < 0 {
		in.hi = root
	}
	w.makeInterval(t.dim, in)
}

// constrainAll returns p with more constraints, converting once for each group
// of them that is connected.
func (w *workspace) constrainAll(p Polyhedron, forms []form) Polyhedron {
	if p.empty {
		return p
	}
	if len(forms) == 1 {
		return w.constrain(p, forms[0])
	}
	cutting := forms[:0]
	for _, f := range forms {
		if len(p.blocks) > 0 || len(f.terms) == 0 {
			f = w.foldConstants(p, f)
			in := w.extent(p.blocks, f)
			if in.violates(f.linear) {
				return Empty(p.dims)
			}
			if in.satisfies(f.linear) {
				continue
			}
		}
		cutting = append(cutting, f)
	}
	dims := w.dimsOf(cutting...)
	old := w.touching(p.blocks, dims)
	for _, group := range w.groups(cutting, old, w.varsOf(old, dims)) {
		dims := w.dimsOf(group...)
		blocks := w.touching(old, dims)
		w.load(&w.cone, blocks, w.varsOf(blocks, dims))
		w.addForms(&w.cone.con, group)
		if !w.cone.hasPoint() {
			w.made = w.made[:0]
			return Empty(p.dims)
		}
		w.store()
	}
	return w.replace(p, old)
}

// groups sorts forms into runs that share no dimension and no block. vars holds
// the dimensions of both.
func (w *workspace) groups(forms []form, blocks []*block, vars []int) [][]form {
	parts, count := w.newPartition(len(vars)), len(vars)
	index := func(dim int) int {
		i, _ := slices.BinarySearch(vars, dim)
		return i
	}
	link := func(x, y int) {
		if count > 1 && parts.union(index(x), index(y)) {
			count--
		}
	}
	for _, b := range blocks {
		for _, dim := range b.vars[1:] {
			link(b.vars[0], dim)
		}
	}
	for _, f := range forms {
		w.charge(len(f.terms))
		for _, t := range f.terms[1:] {
			link(f.terms[0].dim, t.dim)
		}
	}
	if count == 1 {
		return append(w.runs[:0], forms)
	}
	root := func(f form) int { return parts.find(index(f.terms[0].dim)) }
	slices.SortStableFunc(forms, func(f, g form) int { return root(f) - root(g) })
	w.runs = w.runs[:0]
	for len(forms) > 0 {
		n := 1
		for n < len(forms) && root(forms[n]) == root(forms[0]) {
			n++
		}
		w.runs, forms = append(w.runs, forms[:n]), forms[n:]
	}
	return w.runs
}
