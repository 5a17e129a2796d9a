package polyhedra

// minimize removes the redundant rays of the side s of w.cone, and moves to
// s.lin those that every ray of the other side saturates. A ray is redundant
// if another saturates all that it does.
func (w *workspace) minimize(s *side) {
	if !s.loose {
		return
	}
	s.loose = false
	c := &w.cone
	w.orient(c, c.dual(s))
	w.orient(c, s)
	byDual := &c.spare // orient leaves the transpose here

	alive := w.nums.zeroed(byDual.width)
	for i := range s.ray.rows {
		if isZero(c.slack.row(i)) {
			s.lin.push(s.ray.row(i))
		} else {
			setBit(alive, i)
		}
	}
	rivals := w.nums.take(len(alive))
	for i := s.ray.rows - 1; i >= 0; i-- {
		if hasBit(alive, i) {
			clearBit(alive, i)
			copy(rivals, alive)
			if !w.dominated(rivals, c.slack.row(i), byDual) {
				setBit(alive, i)
				continue
			}
		}
		s.ray.remove(i)
		c.slack.remove(i)
	}
}

// dominated reports whether one of rivals saturates every row of the other side
// that is not in slack. It overwrites rivals.
func (w *workspace) dominated(rivals, slack []int64, byDual *matrix) bool {
	w.charge(byDual.rows * (1 + len(rivals)/4))
	for k, word := range slack {
		for word = ^word; word != 0; word &= word - 1 {
			j := k<<6 + lowestBit(word)
			if j >= byDual.rows {
				break
			}
			var left int64
			for at, strict := range byDual.row(j) {
				rivals[at] &^= strict
				left |= rivals[at]
			}
			if left == 0 {
				return false
			}
		}
	}
	return !isZero(rivals)
}

// echelon brings s.lin to reduced echelon form, with positive pivots, and clears
// their columns in s.ray. Equalities take the last columns possible and lines
// the first. A new variable tends to have the highest number, and so defining
// or forgetting it disturbs neither form.
func (w *workspace) echelon(s *side) {
	lin := &s.lin
	if lin.rows == 0 {
		return
	}
	w.charge(lin.rows * (lin.width + s.ray.rows))
	rank, col, direction := 0, 1, 1
	if s == &w.cone.con {
		col, direction = lin.width-1, -1
	}
	for ; col > 0 && col < lin.width && rank < lin.rows; col += direction {
		at := rank
		for at < lin.rows && lin.cells[at*lin.width+col] == 0 {
			at++
		}
		if at == lin.rows {
			continue
		}
		if at != rank {
			lin.swap(at, rank)
		}
		pivot := lin.row(rank)
		if pivot[col] < 0 {
			negate(pivot)
		}
		w.eliminate(lin, pivot, col, rank)
		w.eliminate(&s.ray, pivot, col, -1)
		rank++
	}
	lin.truncate(rank)
}

// reduce clears in row the pivots of eqs, which are in echelon form.
func (w *workspace) reduce(row []num, eqs matrix) {
	for i := range eqs.rows {
		eq := eqs.row(i)
		if col := lastColumn(eq); row[col] != 0 {
			w.combine(row, eq[col], row, -row[col], eq)
		}
	}
}

// eliminate uses pivot to clear column col in each row of m but skip.
func (w *workspace) eliminate(m *matrix, pivot []num, col, skip int) {
	for i, at := 0, col; at < len(m.cells); i, at = i+1, at+m.width {
		if x := m.cells[at]; x != 0 && i != skip {
			w.combine(m.row(i), pivot[col], m.row(i), -x, pivot)
		}
	}
}
