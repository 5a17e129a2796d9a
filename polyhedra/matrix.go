package polyhedra

import (
	"math/bits"
	"slices"
)

// A matrix is rows of equal width in one flat slice. A row is either nums or a
// bitset; both are int64, so that a block needs a single allocation.
type matrix struct {
	cells       []int64
	rows, width int
}

func (m *matrix) row(i int) []int64 { return m.cells[i*m.width : (i+1)*m.width] }

// reset makes m a zero matrix, reusing its memory.
func (m *matrix) reset(rows, width int) {
	m.cells, m.rows, m.width = resized(m.cells, rows*width), rows, width
	clear(m.cells)
}

// empty removes every row and sets the width.
func (m *matrix) empty(width int) { m.cells, m.rows, m.width = m.cells[:0], 0, width }

// fill sets m from the start of cells, and returns the rest.
func (m *matrix) fill(cells []int64, rows, width int) []int64 {
	m.cells, m.rows, m.width = append(m.cells[:0], cells[:rows*width]...), rows, width
	return cells[rows*width:]
}

// extend adds a row of arbitrary content and returns it.
func (m *matrix) extend() []int64 {
	n := len(m.cells)
	if n+m.width > cap(m.cells) {
		m.grow()
	}
	m.cells = m.cells[:n+m.width]
	m.rows++
	return m.cells[n:]
}

func (m *matrix) grow() {
	checkSize(m.rows, m.width)
	m.cells = slices.Grow(m.cells, len(m.cells)+m.width)
}

// extendZero adds a zero row and returns it.
func (m *matrix) extendZero() []int64 {
	row := m.extend()
	clear(row)
	return row
}

func (m *matrix) push(row []int64) { copy(m.extend(), row) }

// remove deletes row i by moving the last row into its place.
func (m *matrix) remove(i int) {
	if m.width == 1 {
		m.cells[i] = m.cells[m.rows-1]
	} else if i != m.rows-1 {
		copy(m.row(i), m.row(m.rows-1))
	}
	m.truncate(m.rows - 1)
}

func (m *matrix) truncate(rows int) { m.cells, m.rows = m.cells[:rows*m.width], rows }

func (m *matrix) swap(i, j int) {
	x, y := m.row(i), m.row(j)
	for k := range x {
		x[k], y[k] = y[k], x[k]
	}
}

// widen appends a zero to each row.
func (m *matrix) widen() {
	old := m.width
	m.width++
	m.cells = slices.Grow(m.cells, m.rows)[:m.rows*m.width]
	for i := m.rows - 1; i >= 0; i-- {
		row := m.row(i)
		copy(row, m.cells[i*old:(i+1)*old])
		row[old] = 0
	}
}

// transpose sets m to the transpose of the bit matrix src, which has cols columns.
func (m *matrix) transpose(src *matrix, cols int) {
	m.reset(cols, wordsFor(src.rows))
	cells, width := m.cells, m.width
	if width == 1 && src.width == 1 {
		for i, word := range src.cells {
			for ; word != 0; word &= word - 1 {
				cells[lowestBit(word)] |= 1 << (i & 63)
			}
		}
		return
	}
	for i := range src.rows {
		at, bit := i>>6, int64(1)<<(i&63)
		for k, word := range src.row(i) {
			for ; word != 0; word &= word - 1 {
				cells[(k<<6+lowestBit(word))*width+at] |= bit
			}
		}
	}
}

// resized returns n elements of arbitrary content, in s's memory if they fit.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/2)
	}
	return s[:n]
}

// wordsFor returns the width of a bitset of n bits, which is at least 1.
func wordsFor(n int) int { return max(1, (n+63)>>6) }

func lowestBit(word int64) int { return bits.TrailingZeros64(uint64(word)) }

func popCount(word int64) int { return bits.OnesCount64(uint64(word)) }

func setBit(set []int64, i int) { set[i>>6] |= 1 << (i & 63) }

func clearBit(set []int64, i int) { set[i>>6] &^= 1 << (i & 63) }

func hasBit(set []int64, i int) bool { return set[i>>6]>>(i&63)&1 != 0 }

func countBits(set []int64) int {
	n := 0
	for _, word := range set {
		n += popCount(word)
	}
	return n
}

// orShifted adds the members of src, each increased by offset, to dst.
func orShifted(dst, src []int64, offset int) {
	at, shift := offset>>6, offset&63
	for k, word := range src {
		if word == 0 {
			continue
		}
		dst[at+k] |= word << shift
		if carry := int64(uint64(word) >> (64 - shift)); carry != 0 {
			dst[at+k+1] |= carry
		}
	}
}

// leadingColumn returns the first column after 0 that is not zero, or 0.
func leadingColumn(row []num) int {
	for col := 1; col < len(row); col++ {
		if row[col] != 0 {
			return col
		}
	}
	return 0
}

// lastColumn returns the last column after 0 that is not zero, or 0.
func lastColumn(row []num) int {
	col := len(row) - 1
	for col > 0 && row[col] == 0 {
		col--
	}
	return col
}

func isZero(row []int64) bool {
	for _, x := range row {
		if x != 0 {
			return false
		}
	}
	return true
}
