package polyhedra

import "slices"

// Storing a cone as blocks. Once the constraints are in canonical form, the
// finest factors of a polyhedron are the connected parts of their columns.

// A partition is a union-find structure over 0..n-1. A root is the least member
// of its part.
type partition []int

func (w *workspace) newPartition(n int) partition {
	p := partition(w.ints.take(n))
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) find(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// union reports whether i and j were apart.
func (p partition) union(i, j int) bool {
	i, j = p.find(i), p.find(j)
	p[max(i, j)] = min(i, j)
	return i != j
}

// store adds the blocks of w.cone, which must have a point, to the result.
func (w *workspace) store() {
	c := &w.cone
	w.minimize(&c.con)
	w.minimize(&c.gen)
	w.orient(c, &c.gen)
	w.echelon(&c.con)
	w.echelon(&c.gen)

	ineqs := w.ints.take(c.con.ray.rows + 1)[:0] // never nil
	for i := range c.con.ray.rows {
		if leadingColumn(c.con.ray.row(i)) != 0 { // not "divisor >= 0"
			ineqs = append(ineqs, i)
		}
	}
	w.sortRows(ineqs, &c.con.ray)

	parts, used, count := w.connect(c.width(), c.con.lin.cells, c.con.ray.cells)
	if count == 1 && !slices.Contains(used[1:], 0) {
		w.storeFactor(factor{ineqs: ineqs})
		return
	}
	for col := range parts {
		parts[col] = parts.find(col)
	}
	for col := 1; col < len(parts); col++ {
		if parts[col] == col && used[col] != 0 {
			w.storeFactor(w.factorOf(parts, col, ineqs))
		}
	}
}

// connect groups the columns that share a row of first or second. It also returns
// which columns are constrained, as a row that is zero elsewhere, and the
// number of groups.
func (w *workspace) connect(width int, first, second []num) (parts partition, used []num, count int) {
	parts, used, count = w.newPartition(width), w.nums.zeroed(width), width-1
	for _, cells := range [...][]num{first, second} {
		for ; len(cells) > 0; cells = cells[width:] {
			lead := 0
			for col := 1; col < width; col++ {
				if cells[col] == 0 {
					continue
				}
				used[col] = 1
				if lead == 0 {
					lead = col
				} else if parts[col] != parts[lead] && parts.union(lead, col) {
					count--
				}
			}
			if count == 1 && lead != 0 {
				return parts, used, count
			}
		}
	}
	return parts, used, count
}

// A factor lists the columns and rows of w.cone that make one block. If cols is
// nil it has all of them, and lists only the inequalities, for their order.
type factor struct {
	cols, eqs, ineqs, lines, rays []int
}

// factorOf selects the factor whose columns have the given root in parts.
func (w *workspace) factorOf(parts partition, root int, ineqs []int) factor {
	c := &w.cone
	w.charge(c.width() + c.con.lin.rows + 2*len(ineqs) + c.gen.lin.rows + 2*len(c.slack.cells))
	within := func(row []num) bool { return parts[leadingColumn(row)] == root }
	rowsWithin := func(m *matrix) []int {
		rows := w.ints.take(m.rows)[:0]
		for i := range m.rows {
			if within(m.row(i)) {
				rows = append(rows, i)
			}
		}
		return rows
	}
	f := factor{
		cols:  w.ints.take(len(parts))[:0],
		eqs:   rowsWithin(&c.con.lin),
		ineqs: w.ints.take(len(ineqs))[:0],
		lines: rowsWithin(&c.gen.lin),
		rays:  w.ints.take(c.gen.ray.rows)[:0],
	}
	for col, r := range parts {
		if r == root {
			f.cols = append(f.cols, col)
		}
	}
	own := w.nums.zeroed(c.slack.width)
	for _, i := range ineqs {
		if within(c.con.ray.row(i)) {
			f.ineqs = append(f.ineqs, i)
			setBit(own, i)
		}
	}
	// Each point of the factor appears once beside any fixed point of the rest.
	var base []int64
	for i := range c.gen.ray.rows {
		row, slack := c.gen.ray.row(i), c.slack.row(i)
		if row[0] != 0 && base == nil {
			base = slack
		}
		if row[0] == 0 && within(row) || row[0] != 0 && agreeOutside(own, slack, base) {
			f.rays = append(f.rays, i)
		}
	}
	return f
}

func agreeOutside(mask, x, y []int64) bool {
	for k := range mask {
		if (x[k]^y[k])&^mask[k] != 0 {
			return false
		}
	}
	return true
}

// storeFactor adds f to the result.
func (w *workspace) storeFactor(f factor) {
	c := &w.cone
	vars, eqs, lines, rays := c.vars, c.con.lin.rows, c.gen.lin.rows, c.gen.ray.rows
	if f.cols != nil {
		vars, eqs, lines, rays = w.ints.take(len(f.cols)), len(f.eqs), len(f.lines), len(f.rays)
		for i, col := range f.cols {
			vars[i] = c.vars[col-1]
		}
	}
	ineqs := len(f.ineqs)
	size := (eqs+ineqs+lines+rays)*(len(vars)+1) + rays*wordsFor(ineqs)
	w.charge(size)
	b := allocBlock(vars, size)
	b.eqs, b.ineqs, b.lines, b.rays = int32(eqs), int32(ineqs), int32(lines), int32(rays)
	free := extract(b.cells, &c.con.lin, f.eqs, f.cols)
	free = extract(free, &c.con.ray, f.ineqs, f.cols)
	free = extract(free, &c.gen.lin, f.lines, f.cols)
	extract(free, &c.gen.ray, f.rays, f.cols)
	w.storeSlack(b, f)
	w.publish(b)
}

// extract copies the given rows and columns of m, where nil means all, and
// returns the rest of dst.
func extract(dst []num, m *matrix, rows, cols []int) []num {
	if rows == nil && cols == nil {
		return dst[copy(dst, m.cells):]
	}
	for _, i := range rows {
		row := m.row(i)
		if cols == nil {
			dst = dst[copy(dst, row):]
			continue
		}
		dst[0] = row[0]
		for k, col := range cols {
			dst[k+1] = row[col]
		}
		dst = dst[len(cols)+1:]
	}
	return dst
}

// storeSlack completes b, whose rows have been copied from f.
func (w *workspace) storeSlack(b *block, f factor) {
	from := &w.cone.slack
	rays, slack := b.rayRows(), b.slack()
	escaped := w.nums.zeroed(slack.width) // the inequalities that some ray leaves
	for i := range rays.rows {
		source := i
		if f.cols != nil {
			source = f.rays[i]
		}
		set := slack.row(i)
		selectBits(set, from.row(source), f.ineqs)
		divisor := rays.cells[i*rays.width]
		if divisor == 0 {
			for k, word := range set {
				escaped[k] |= word
			}
			continue
		}
		b.points++
		if f.cols != nil && divisor != 1 {
			w.normalize(rays.row(i))
		}
	}
	b.needsPositivity = countBits(escaped) == len(f.ineqs)
}

// selectBits sets bit i of a zeroed dst to bit order[i] of src.
func selectBits(dst, src []int64, order []int) {
	if len(src) == 1 {
		var word int64
		for i, from := range order {
			word |= src[0] >> (from & 63) & 1 << (i & 63)
		}
		dst[0] = word
		return
	}
	for i, from := range order {
		dst[i>>6] |= src[from>>6] >> (from & 63) & 1 << (i & 63)
	}
}
