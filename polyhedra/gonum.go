package polyhedra

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"
)

// FromMatrix returns the solutions of a·x ≤ rhs. Each entry stands for exactly
// the binary fraction that it holds, so 0.1 is not a tenth: scale such a row to
// integers first. An infinity or a NaN is refused.
func FromMatrix(b *Budget, a mat.Matrix, rhs mat.Vector) (Polyhedron, error) {
	if a == nil || rhs == nil {
		return Polyhedron{}, errors.New("polyhedra: nil matrix or vector")
	}
	rows, dims := a.Dims()
	if rhs.Len() != rows {
		return Polyhedron{}, fmt.Errorf("polyhedra: the matrix has %d rows and the vector has %d", rows, rhs.Len())
	}
	cs := make([]Constraint, rows)
	entries := make([]big.Rat, dims+1)
	for i := range cs {
		for j := range dims {
			if entries[j].SetFloat64(-a.At(i, j)) == nil {
				return Polyhedron{}, fmt.Errorf("polyhedra: row %d, column %d of the matrix is %v", i, j, a.At(i, j))
			}
		}
		if entries[dims].SetFloat64(rhs.AtVec(i)) == nil {
			return Polyhedron{}, fmt.Errorf("polyhedra: row %d of the vector is %v", i, rhs.AtVec(i))
		}
		cs[i].Expr = clearDenominators(entries)
	}
	return FromConstraints(b, dims, cs)
}

// clearDenominators scales binary fractions, the last of them the constant, to integers.
func clearDenominators(entries []big.Rat) Expr {
	longest := 0
	for j := range entries {
		longest = max(longest, entries[j].Denom().BitLen())
	}
	scaled := func(x *big.Rat) Int {
		return NewBigInt(new(big.Int).Lsh(x.Num(), uint(longest-x.Denom().BitLen())))
	}
	last := len(entries) - 1
	e := Expr{Const: scaled(&entries[last])}
	for j := range last {
		if entries[j].Sign() != 0 {
			e.Terms = append(e.Terms, Term{j, scaled(&entries[j])})
		}
	}
	return e
}

// Matrix returns p as a·x ≤ rhs, with a row for each inequality and two for each
// equality. As gonum has no matrices without rows or columns, the whole space
// gives 0 ≤ 0, and a space of no dimensions is refused. So is a coefficient that
// a float64 would round.
func (p Polyhedron) Matrix() (a *mat.Dense, rhs *mat.VecDense, err error) {
	cs := p.Constraints()
	rows := len(cs)
	for _, c := range cs {
		if c.Equality {
			rows++
		}
	}
	rows = max(rows, 1)
	if p.dims == 0 {
		return nil, nil, errors.New("polyhedra: a matrix needs at least one dimension")
	}
	if p.dims > maxCells/rows {
		return nil, nil, errTooLarge
	}
	a, rhs = mat.NewDense(rows, p.dims, nil), mat.NewVecDense(rows, nil)
	i := 0
	for _, c := range cs {
		values, exact := toFloats(c.Expr)
		if !exact {
			return nil, nil, fmt.Errorf("polyhedra: float64 cannot hold %v exactly", c)
		}
		signs := []float64{1}
		if c.Equality {
			signs = append(signs, -1)
		}
		for _, s := range signs {
			for k, t := range c.Terms {
				a.Set(i, t.Dim, -s*values[k])
			}
			if c.Const.Sign() != 0 {
				rhs.SetVec(i, s*values[len(c.Terms)])
			}
			i++
		}
	}
	return a, rhs, nil
}

// toFloats returns e's coefficients and then its constant, all divided by a
// power of two if they would overflow.
func toFloats(e Expr) (values []float64, exact bool) {
	var entries []*big.Int
	for _, t := range e.Terms {
		entries = append(entries, t.Coeff.Big())
	}
	entries = append(entries, e.Const.Big())
	_, maxBits := math.Frexp(math.MaxFloat64)
	shift := 0
	for _, x := range entries {
		shift = max(shift, x.BitLen()-maxBits)
	}
	for _, x := range entries {
		f := new(big.Float).SetInt(x)
		value, accuracy := f.SetMantExp(f, -shift).Float64()
		if accuracy != big.Exact {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}
