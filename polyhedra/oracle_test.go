package polyhedra

// A slow and simple model of cones, which shares no code with the package.

import (
	"math/big"
	"slices"
)

// A vector is a homogeneous constraint or generator: entry 0 is the constant or divisor.
type vector []*big.Int

func zeroVector(width int) vector {
	v := make(vector, width)
	for i := range v {
		v[i] = new(big.Int)
	}
	return v
}

func unitVector(width, at int) vector {
	v := zeroVector(width)
	v[at].SetInt64(1)
	return v
}

func vectorOf(dims int, first Int, terms []Term) vector {
	v := zeroVector(dims + 1)
	v[0] = first.Big()
	for _, t := range terms {
		v[t.Dim+1].Add(v[t.Dim+1], t.Coeff.Big())
	}
	return v
}

func (v vector) expr() Expr {
	e := Expr{Const: NewBigInt(v[0])}
	for dim, x := range v[1:] {
		e.Terms = append(e.Terms, Term{dim, NewBigInt(x)})
	}
	return e
}

func (v vector) times(k *big.Int) vector {
	u := zeroVector(len(v))
	for i, x := range v {
		u[i].Mul(x, k)
	}
	return u
}

func (v vector) plus(u vector) vector {
	sum := zeroVector(len(v))
	for i, x := range v {
		sum[i].Add(x, u[i])
	}
	return sum
}

func (v vector) negated() vector { return v.times(big.NewInt(-1)) }

func (v vector) dot(u vector) *big.Int {
	var sum, product big.Int
	for i, x := range v {
		sum.Add(&sum, product.Mul(x, u[i]))
	}
	return &sum
}

func (v vector) content() *big.Int {
	g := new(big.Int)
	for _, x := range v {
		g.GCD(nil, nil, g, x)
	}
	return g
}

// primitive divides v by its common factor, in place.
func (v vector) primitive() vector {
	if g := v.content(); g.Sign() != 0 {
		for _, x := range v {
			x.Quo(x, g)
		}
	}
	return v
}

func (v vector) equal(u vector) bool { return slices.CompareFunc(v, u, (*big.Int).Cmp) == 0 }

// compatible reports whether every product of one of xs and one of ys is at least 0.
func compatible(xs, ys []vector) bool {
	for _, x := range xs {
		if slices.ContainsFunc(ys, func(y vector) bool { return x.dot(y).Sign() < 0 }) {
			return false
		}
	}
	return true
}

// orthogonal returns a basis of the vectors in the span of basis that are orthogonal to v.
func orthogonal(basis []vector, v vector) []vector {
	at := slices.IndexFunc(basis, func(b vector) bool { return b.dot(v).Sign() != 0 })
	if at < 0 {
		return basis
	}
	var rest []vector
	pivot, value := basis[at].negated(), basis[at].dot(v)
	for i, b := range basis {
		if i != at {
			rest = append(rest, b.times(value).plus(pivot.times(b.dot(v))).primitive())
		}
	}
	return rest
}

func unitBasis(width int) []vector {
	basis := make([]vector, width)
	for i := range basis {
		basis[i] = unitVector(width, i)
	}
	return basis
}

func kernel(width int, rows []vector) []vector {
	basis := unitBasis(width)
	for _, row := range rows {
		basis = orthogonal(basis, row)
	}
	return basis
}

func rank(width int, rows []vector) int { return width - len(kernel(width, rows)) }

// polar returns vectors that generate {x : row·x >= 0 for each row}. Beside the
// kernel, they are the solutions of every subset of rows that leaves one direction.
func polar(width int, rows []vector) []vector {
	var found []vector
	pointed := unitBasis(width)
	for _, line := range kernel(width, rows) {
		found = append(found, line, line.negated())
		pointed = orthogonal(pointed, line)
	}
	var search func(basis, rest []vector)
	search = func(basis, rest []vector) {
		if len(basis) == 1 {
			for _, v := range []vector{basis[0], basis[0].negated()} {
				if !slices.ContainsFunc(found, v.equal) && compatible([]vector{v}, rows) {
					found = append(found, v)
				}
			}
			return
		}
		for i := 0; i < len(rest) && len(basis)-1 <= len(rest)-i; i++ {
			if smaller := orthogonal(basis, rest[i]); len(smaller) < len(basis) {
				search(smaller, rest[i+1:])
			}
		}
	}
	search(pointed, rows)
	return found
}

// constraintVectors writes each equality as two inequalities, and adds "divisor >= 0".
func constraintVectors(dims int, cs []Constraint) []vector {
	rows := []vector{unitVector(dims+1, 0)}
	for _, c := range cs {
		v := vectorOf(dims, c.Const, c.Terms)
		rows = append(rows, v)
		if c.Equality {
			rows = append(rows, v.negated())
		}
	}
	return rows
}

// generatorVectors writes each line as two rays.
func generatorVectors(dims int, gs []Generator) []vector {
	var rows []vector
	for _, g := range gs {
		switch v := vectorOf(dims, Int{}, g.Terms); g.Kind {
		case Point:
			v[0] = g.Divisor.Big()
			rows = append(rows, v.times(big.NewInt(int64(g.Divisor.Sign()))))
		case Ray:
			rows = append(rows, v)
		case Line:
			rows = append(rows, v, v.negated())
		}
	}
	return rows
}

func isPoint(v vector) bool { return v[0].Sign() != 0 }
