package polyhedra

// The representation check, which the tests run on every result.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

func (p Polyhedron) check() error {
	if p.empty && len(p.blocks) > 0 {
		return errors.New("an empty polyhedron has blocks")
	}
	if !slices.IsSortedFunc(p.blocks, byFirstDim) {
		return errors.New("blocks are out of order")
	}
	seen := map[int]bool{}
	for _, b := range p.blocks {
		for _, dim := range b.vars {
			if seen[dim] || dim < 0 || dim >= p.dims {
				return fmt.Errorf("dimension %d is repeated or out of range", dim)
			}
			seen[dim] = true
		}
		if err := b.check(); err != nil {
			return fmt.Errorf("block %v: %w", b.vars, err)
		}
	}
	return nil
}

func (b *block) vectors(m matrix) []vector {
	rows := make([]vector, m.rows)
	for i := range rows {
		for _, x := range m.row(i) {
			rows[i] = append(rows[i], b.bigs.toInt(x).Big())
		}
	}
	return rows
}

func (b *block) check() error {
	eqs, ineqs := b.vectors(b.equalities()), b.vectors(b.inequalities())
	lines, rays := b.vectors(b.lineRows()), b.vectors(b.rayRows())
	notPrimitive := func(v vector) bool { return v.content().Cmp(big.NewInt(1)) != 0 }
	byCoefficients := func(x, y vector) int { return slices.CompareFunc(x[1:], y[1:], (*big.Int).Cmp) }
	points := len(rays) - len(slices.DeleteFunc(slices.Clone(rays), isPoint))
	switch {
	case !slices.IsSorted(b.vars) || b.filter != filterOf(b.vars):
		return errors.New("wrong order of dimensions, or wrong filter")
	case points == 0 || points != int(b.points) || slices.ContainsFunc(lines, isPoint):
		return errors.New("wrong number of points")
	case slices.ContainsFunc(slices.Concat(eqs, ineqs, lines, rays), notPrimitive):
		return errors.New("a row has a common factor")
	case !slices.IsSortedFunc(ineqs, byCoefficients):
		return errors.New("inequalities are out of order")
	case !isReduced(eqs, ineqs) || !isReduced(mirrored(lines), mirrored(rays)):
		return errors.New("not in reduced echelon form")
	case !isConnected(b.width(), slices.Concat(eqs, ineqs)):
		return errors.New("should have been split")
	}
	slack := b.slack()
	for i, ray := range rays {
		want := make([]int64, slack.width)
		for j, ineq := range ineqs {
			if ray.dot(ineq).Sign() != 0 {
				setBit(want, j)
			}
		}
		if !slices.Equal(slack.row(i), want) {
			return fmt.Errorf("wrong slack for generator %d", i)
		}
	}
	positivity := unitVector(b.width(), 0)
	if b.needsPositivity {
		ineqs = append(ineqs, positivity)
	} else if isExtreme(positivity, eqs, lines, rays) {
		return errors.New("needsPositivity is not set")
	}
	return errors.Join(checkSide(eqs, ineqs, lines, rays), checkSide(lines, rays, eqs, ineqs))
}

// checkSide checks that one description is minimal and agrees with the other.
func checkSide(lin, rays, dualLin, dualRays []vector) error {
	dual := slices.Concat(dualLin, dualRays)
	width := len(dual[0])
	if !compatible(rays, dualRays) || len(saturated(lin, dual)) != len(dual) {
		return errors.New("a generator violates a constraint")
	}
	if len(lin) != width-rank(width, dual) {
		return errors.New("an equality or line is missing")
	}
	for i, ray := range rays {
		if !isExtreme(ray, lin, dualLin, dualRays) || slices.ContainsFunc(rays[:i], ray.equal) {
			return fmt.Errorf("%v is redundant", ray)
		}
	}
	return nil
}

// saturated returns those of dual that are orthogonal to all of rows.
func saturated(rows, dual []vector) []vector {
	return slices.DeleteFunc(slices.Clone(dual), func(d vector) bool {
		return slices.ContainsFunc(rows, func(v vector) bool { return v.dot(d).Sign() != 0 })
	})
}

func isExtreme(ray vector, lin, dualLin, dualRays []vector) bool {
	return rank(len(ray), saturated([]vector{ray}, slices.Concat(dualLin, dualRays))) == len(ray)-len(lin)-1
}

func mirrored(rows []vector) []vector {
	mirror := make([]vector, len(rows))
	for i, row := range rows {
		mirror[i] = slices.Clone(row)
		slices.Reverse(mirror[i][1:])
	}
	return mirror
}

// isReduced reports whether lin is in echelon form from the last column.
func isReduced(lin, others []vector) bool {
	all := slices.Concat(lin, others)
	previous := len(all[0])
	for i, row := range lin {
		pivot := len(row) - 1
		for row[pivot].Sign() == 0 {
			pivot--
		}
		if pivot == 0 || pivot >= previous || row[pivot].Sign() < 0 {
			return false
		}
		previous = pivot
		for j, other := range all {
			if j != i && other[pivot].Sign() != 0 {
				return false
			}
		}
	}
	return true
}

func isConnected(width int, rows []vector) bool {
	reached := []int{1}
	for next := 0; next < len(reached); next++ {
		for _, row := range rows {
			for col := 1; col < width && row[reached[next]].Sign() != 0; col++ {
				if row[col].Sign() != 0 && !slices.Contains(reached, col) {
					reached = append(reached, col)
				}
			}
		}
	}
	return len(rows) > 0 && len(reached) == width-1
}
