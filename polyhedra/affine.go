package polyhedra

import (
	"errors"
	"slices"
)

// Image returns p after the assignment dim = e/den.
func (p Polyhedron) Image(b *Budget, dim int, e Expr, den Int) (_ Polyhedron, err error) {
	w := begin(b)
	defer w.end(&err)
	a, err := w.parseAssignment(p, dim, e, den)
	if err != nil {
		return Polyhedron{}, err
	}
	return w.image(p, a), nil
}

// Preimage returns the points that the assignment dim = e/den takes into p.
func (p Polyhedron) Preimage(b *Budget, dim int, e Expr, den Int) (_ Polyhedron, err error) {
	w := begin(b)
	defer w.end(&err)
	a, err := w.parseAssignment(p, dim, e, den)
	switch {
	case err != nil:
		return Polyhedron{}, err
	case a.value.coeff(dim) != 0:
		return w.image(p, w.inverse(a)), nil
	case p.blockOf(dim) == nil:
		return p, nil
	}
	return w.forget(w.constrain(p, w.equation(a)), []int{dim}), nil
}

// An assignment is dim = value/den, with den > 0.
type assignment struct {
	dim   int
	value form
	den   num
}

func newAssignment(dim int, value form, den num) assignment {
	if den < 0 {
		value.negate()
	}
	return assignment{dim, value, abs(den)}
}

func (w *workspace) parseAssignment(p Polyhedron, dim int, e Expr, den Int) (assignment, error) {
	if err := checkDim(dim, p.dims); err != nil {
		return assignment{}, err
	}
	if den.Sign() == 0 {
		return assignment{}, errors.New("polyhedra: zero denominator")
	}
	value, err := w.parse(e, p.dims)
	return newAssignment(dim, value, w.fromInt(den)), err
}

// inverse undoes an assignment whose value mentions its dimension.
func (w *workspace) inverse(a assignment) assignment {
	value := form{terms: w.terms.take(len(a.value.terms)), k: a.value.k}
	for i, t := range a.value.terms {
		if t.dim == a.dim {
			t.coeff = -a.den
		}
		value.terms[i] = t
	}
	return newAssignment(a.dim, value, -a.value.coeff(a.dim))
}

// equation returns value - den*dim == 0, for a value that does not mention dim.
func (w *workspace) equation(a assignment) form {
	terms := append(w.terms.take(len(a.value.terms) + 1)[:0], a.value.terms...)
	return form{w.collect(append(terms, term{a.dim, -a.den})), a.value.k, true}
}

func (w *workspace) image(p Polyhedron, a assignment) Polyhedron {
	if p.empty {
		return p
	}
	a.value = w.foldConstants(p, a.value)
	own, selfRef := p.blockOf(a.dim), a.value.coeff(a.dim) != 0
	if selfRef && own == nil {
		return p
	}
	dims := w.dimsOf(a.value)
	if (own == nil || len(own.vars) == 1) && (len(dims) == 0 || len(dims) == 1 && selfRef) {
		old := w.touching(p.blocks, []int{a.dim})
		in := w.extent(old, a.value)
		in.lo.d, in.hi.d = w.mul(in.lo.d, a.den), w.mul(in.hi.d, a.den)
		w.makeInterval(a.dim, in)
		return w.replace(p, old)
	}
	if !selfRef && (own == nil || !own.hasAny(dims)) {
		return w.constrain(w.forget(p, []int{a.dim}), w.equation(a))
	}
	old := w.touching(p.blocks, dims)
	if len(dims) == 1 && a.den == 1 && a.value.coeff(a.dim) == 1 && w.translate(w.view(own), a.dim, a.value.k) {
		return w.replace(p, old)
	}
	w.load(&w.cone, old, w.varsOf(old, dims))
	if selfRef {
		w.transform(a)
	} else {
		w.redefine(a)
	}
	w.store()
	return w.replace(p, old)
}

// translate makes the block that is b moved by k along dim, if it can stay in
// canonical form, as it does unless a line has its pivot there.
func (w *workspace) translate(b *block, dim int, k num) bool {
	col, lines := slices.Index(b.vars, dim)+1, b.lineRows()
	for i := range lines.rows {
		if leadingColumn(lines.row(i)) == col {
			return false
		}
	}
	moved, width := w.allocLike(b, b.vars, b.eqs), b.width()
	copy(moved.cells, b.numbers())
	for row := moved.constraints().cells; len(row) > 0; row = row[width:] {
		if row[col] != 0 {
			row[0] = w.add(row[0], w.mul(row[col], -k))
		}
	}
	for row := moved.rayRows().cells; len(row) > 0; row = row[width:] {
		if row[0] != 0 {
			row[col] = w.add(row[col], w.mul(row[0], k))
		}
	}
	w.publish(moved)
	return true
}

// redefine applies to w.cone an assignment whose value does not mention its dimension.
func (w *workspace) redefine(a assignment) {
	c := &w.cone
	row := w.nums.zeroed(c.width())
	row[slices.Index(c.vars, a.dim)+1] = 1
	w.addRow(&c.gen, row, true)
	w.minimize(&c.gen)
	w.addConstraint(w.equation(a))
}

// transform applies an invertible assignment to both sides of w.cone. Faces map
// to faces, so nothing needs converting.
func (w *workspace) transform(a assignment) {
	c := &w.cone
	col := slices.Index(c.vars, a.dim) + 1
	forward, backward := w.nums.zeroed(c.width()), w.nums.zeroed(c.width())
	inverse := w.inverse(a)
	a.value.spread(forward, c.vars)
	inverse.value.spread(backward, c.vars)
	for _, m := range [...]*matrix{&c.gen.lin, &c.gen.ray} {
		w.step.values = w.products(w.step.values, forward, *m)
		for i, value := range w.step.values {
			row := m.row(i)
			w.scale(row, a.den)
			row[col] = value
			if a.den != 1 || inverse.den != 1 {
				w.normalize(row)
			}
		}
	}
	for _, m := range [...]*matrix{&c.con.lin, &c.con.ray} {
		for i := range m.rows {
			if row := m.row(i); row[col] != 0 {
				coeff := row[col]
				row[col] = 0
				w.combine(row, inverse.den, row, coeff, backward)
			}
		}
	}
}
