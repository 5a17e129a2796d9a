package polyhedra

// A dimension that an equality defines in terms of lower ones changes no face of
// a block. A program analysis adds and removes these all the time, so they skip
// the cone and copy the block with one column more or less.

import "slices"

// define makes the block that is b with the equality f, if f's last term is ±1
// times a dimension above b's, and its others are in b and are not constant there.
func (w *workspace) define(b *block, f form) bool {
	last, width := f.terms[len(f.terms)-1], b.width()
	if abs(last.coeff) != 1 || last.dim <= b.vars[width-2] {
		return false
	}
	row := w.nums.take(width + 1)
	if f.restrict(row[:width], b.vars) != len(f.terms)-1 {
		return false
	}
	row[0], row[width] = f.k, last.coeff
	if last.coeff < 0 {
		negate(row)
	}
	values := w.products(w.step.values, row[:width], b.generators())
	w.step.values = values
	eqs := matrix{w.nums.zeroed(int(b.eqs) * (width + 1)), int(b.eqs), width + 1}
	padRows(eqs.cells, b.equalities())
	w.reduce(row, eqs)
	if isZero(row[1:width]) {
		return false
	}

	vars := append(append(w.ints.take(width)[:0], b.vars...), last.dim)
	wider := w.allocLike(b, vars, b.eqs+1)
	copy(wider.cells, row)
	padRows(wider.cells[len(row):], b.section(0, b.eqs+b.ineqs+b.lines+b.rays))
	gens := wider.generators()
	for i, value := range values {
		gens.cells[i*len(row)+width] = -value
	}
	w.publish(wider)
	return true
}

// padRows copies the rows of src into dst, which has one more column.
func padRows(dst []num, src matrix) {
	for from := src.cells; len(from) > 0; from, dst = from[src.width:], dst[src.width+1:] {
		copy(dst, from[:src.width])
	}
}

// undefine makes the block that is b without the column col, if that is the pivot
// of an equality and the other columns stay connected.
func (w *workspace) undefine(b *block, col int) bool {
	eqs, width := b.equalities(), b.width()
	at := 0
	for at < eqs.rows && lastColumn(eqs.row(at)) != col {
		at++
	}
	if at == eqs.rows {
		return false
	}
	before, after := b.cells[:at*width], b.numbers()[(at+1)*width:]
	if _, _, count := w.connect(width, before, b.constraints().cells[(at+1)*width:]); count != 2 {
		return false
	}

	vars := append(w.ints.take(len(b.vars))[:0], b.vars...)
	narrower := w.allocLike(b, slices.Delete(vars, col-1, col), b.eqs-1)
	dst := narrower.cells
	for _, from := range [...][]num{before, after} {
		for ; len(from) > 0; from, dst = from[width:], dst[width-1:] {
			copy(dst, from[:col])
			copy(dst[col:], from[col+1:width])
		}
	}
	if gens := narrower.generators(); eqs.row(at)[col] != 1 {
		for i := range gens.rows {
			w.normalize(gens.row(i))
		}
	}
	w.publish(narrower)
	return true
}
