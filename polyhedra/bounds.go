package polyhedra

// A Bound is the fraction Num/Den in lowest terms, with Den > 0, if Finite is
// set. Otherwise there is no bound.
type Bound struct {
	Finite   bool
	Num, Den Int
}

// String writes b like "3", "-1/2" or "unbounded".
func (b Bound) String() string {
	switch {
	case !b.Finite:
		return "unbounded"
	case b.Den == NewInt(1):
		return b.Num.String()
	}
	return b.Num.String() + "/" + b.Den.String()
}

// Bounds returns the least and the greatest value of e over p. If p is empty
// they are 1 and 0, which no value lies between.
func (p Polyhedron) Bounds(b *Budget, e Expr) (lo, hi Bound, err error) {
	w := begin(b)
	defer w.end(&err)
	f, err := w.parse(e, p.dims)
	if err != nil {
		return lo, hi, err
	}
	in := interval{ratio{1, 1}, ratio{0, 1}}
	if !p.empty {
		in = w.extent(p.blocks, f)
	}
	return w.toBound(in.lo), w.toBound(in.hi), nil
}

func (w *workspace) toBound(r ratio) Bound {
	if !r.finite() {
		return Bound{Den: NewInt(1)}
	}
	r = w.lowest(r)
	return Bound{true, w.bigs.toInt(r.n), w.bigs.toInt(r.d)}
}

// extent returns the range of f over the product of blocks. That is the sum of
// its ranges over each, so the product is never formed.
func (w *workspace) extent(blocks []*block, f form) interval {
	w.charge(1 + len(blocks)/4)
	var filter uint64
	for _, t := range f.terms {
		filter |= filterBit(t.dim)
	}
	total, missing := singleton(f.k), len(f.terms)
	for _, b := range blocks {
		if b.filter&filter == 0 {
			continue
		}
		w.step.pivot = resized(w.step.pivot, b.width())
		row := w.step.pivot
		found := f.restrict(row, b.vars)
		if found == 0 {
			continue
		}
		total = w.plus(total, w.blockExtent(w.view(b), row))
		if missing -= found; missing == 0 {
			break
		}
	}
	if missing > 0 {
		return interval{}
	}
	return total
}

// restrict sets row to f's terms in vars, and returns how many there are.
func (f form) restrict(row []num, vars []int) int {
	terms, found := f.terms, 0
	row[0] = 0
	for i, dim := range vars {
		for len(terms) > 0 && terms[0].dim < dim {
			terms = terms[1:]
		}
		row[i+1] = 0
		if len(terms) > 0 && terms[0].dim == dim {
			row[i+1] = terms[0].coeff
			found++
		}
	}
	return found
}

// blockExtent returns the range over b of a row that has no constant and is not zero.
func (w *workspace) blockExtent(b *block, row []num) interval {
	if len(b.vars) == 1 {
		return w.times(b.interval(), row[1])
	}
	gens := b.generators()
	w.step.values = w.products(w.step.values, row, gens)
	if !isZero(w.step.values[:b.lines]) {
		return interval{}
	}
	var in interval
	var down, up bool
	for i := int(b.lines); i < gens.rows; i++ {
		r := ratio{w.step.values[i], gens.cells[i*gens.width]}
		switch {
		case r.d == 0:
			down, up = down || r.n < 0, up || r.n > 0
		case !in.lo.finite():
			in = interval{r, r}
		case w.less(r, in.lo):
			in.lo = r
		case w.less(in.hi, r):
			in.hi = r
		}
	}
	if down {
		in.lo = ratio{}
	}
	if up {
		in.hi = ratio{}
	}
	return in
}
