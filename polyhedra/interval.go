package polyhedra

// Blocks of one dimension are read and built directly, without a cone.

// An interval has a lower and an upper bound, either of which may be missing.
type interval struct{ lo, hi ratio }

// interval returns the range of a block of one dimension.
func (b *block) interval() interval {
	if b.eqs == 1 {
		r := ratio{-b.cells[0], b.cells[1]}
		return interval{r, r}
	}
	var in interval
	for i := range int(b.ineqs) {
		if k, coeff := b.cells[2*i], b.cells[2*i+1]; coeff > 0 {
			in.lo = ratio{-k, coeff}
		} else {
			in.hi = ratio{k, -coeff}
		}
	}
	return in
}

// constant returns the value of a block that fixes its dimension at a small integer.
func (b *block) constant() (num, bool) {
	return -b.cells[0], len(b.vars) == 1 && b.eqs == 1 && b.cells[1] == 1 && b.bigs == nil
}

// makeInterval adds the block for dim in a non-empty interval to the result.
func (w *workspace) makeInterval(dim int, in interval) {
	lo, hi := w.lowest(in.lo), w.lowest(in.hi)
	var cells []int64
	s := counts{ineqs: 1, rays: 2, points: 1, needsPositivity: true}
	switch {
	case !lo.finite() && !hi.finite():
		return
	case !hi.finite():
		cells = []int64{-lo.n, lo.d, lo.d, lo.n, 0, 1, 0b0, 0b1}
	case !lo.finite():
		cells = []int64{hi.n, -hi.d, hi.d, hi.n, 0, -1, 0b0, 0b1}
	case w.less(lo, hi):
		cells = []int64{hi.n, -hi.d, -lo.n, lo.d, lo.d, lo.n, hi.d, hi.n, 0b01, 0b10}
		s = counts{ineqs: 2, rays: 2, points: 2}
	default:
		cells = []int64{-lo.n, lo.d, lo.d, lo.n, 0}
		s = counts{eqs: 1, rays: 1, points: 1, needsPositivity: true}
	}
	w.charge(len(cells))
	b := allocBlock([]int{dim}, len(cells))
	copy(b.cells, cells)
	b.counts = s
	w.publish(b)
}

// span returns the smallest interval that holds x and y.
func (a *arithmetic) span(x, y interval) interval {
	if x.lo.finite() && (!y.lo.finite() || a.less(y.lo, x.lo)) {
		x.lo = y.lo
	}
	if x.hi.finite() && (!y.hi.finite() || a.less(x.hi, y.hi)) {
		x.hi = y.hi
	}
	return x
}

// times returns the interval multiplied by k, which is not zero.
func (a *arithmetic) times(in interval, k num) interval {
	if k < 0 {
		in.lo, in.hi = in.hi, in.lo
	}
	in.lo.n, in.hi.n = a.mul(in.lo.n, k), a.mul(in.hi.n, k)
	return in
}

// plus returns the interval of the sums of x and y.
func (a *arithmetic) plus(x, y interval) interval {
	return interval{a.sum(x.lo, y.lo), a.sum(x.hi, y.hi)}
}

func singleton(k num) interval { return interval{ratio{k, 1}, ratio{k, 1}} }

// satisfies reports whether every value is at least 0, or is 0 for an equality.
func (in interval) satisfies(equality bool) bool {
	return in.lo.finite() && in.lo.n >= 0 && (!equality || in.hi.finite() && in.hi.n == 0)
}

// violates reports whether every value is below 0, or is not 0 for an equality.
func (in interval) violates(equality bool) bool {
	return in.hi.finite() && in.hi.n < 0 || equality && in.lo.finite() && in.lo.n > 0
}
