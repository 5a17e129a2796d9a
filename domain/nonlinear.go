package domain

// This file linearises: it gives the linear facts that follow from z == a op b.

import "github.com/facet-analysis/facet/internal/linear"

// maxFactorBits bounds a constant that becomes a coefficient. A larger one leaves only intervals.
const maxFactorBits = 24

func factor(n linear.Int) (int64, bool) {
	k, _ := n.Int64()
	return k, n.BitLen() <= maxFactorBits
}

// operand is an expression with its bounds.
type operand struct {
	Expr
	in Interval
}

func (o operand) neg() operand      { return operand{o.Neg(), o.in.Neg()} }
func (o operand) nonNegative() bool { return o.in.Lo.Sign() >= 0 }
func (o operand) atLeast(n int64) operand {
	return operand{o.Expr, o.in.Meet(Interval{Lo: linear.Of(n), Hi: linear.Inf})}
}

// linearise returns alternatives, at least one of which holds whenever z == x op y.
func (c *convex) linearise(z Expr, op Op, x, y Expr) [][]Constraint {
	a, b := operand{x, c.bounds(x)}, operand{y, c.bounds(y)}
	if a.in.IsEmpty() || b.in.IsEmpty() {
		return nil
	}
	var alternatives [][]Constraint
	switch op {
	case Mul:
		alternatives = append(alternatives, c.product(z, a, b))
	case Div, Rem:
		// Both are odd in the dividend: (-a)/b == -(a/b).
		if whole := a.atLeast(0); !whole.in.IsEmpty() {
			alternatives = append(alternatives, c.division(z, op, whole, b))
		}
		if negated := a.neg().atLeast(1); !negated.in.IsEmpty() {
			alternatives = append(alternatives, append(c.division(z.Neg(), op, negated, b), LE(a.Expr, Const(-1))))
		}
	case Shl, Shr:
		alternatives = append(alternatives, shift(z, op, a, b.atLeast(0)))
	case Min:
		alternatives = append(alternatives, []Constraint{LE(x, y), EQ(z, x)}, []Constraint{linear.LT(y, x), EQ(z, y)})
	case Max:
		alternatives = append(alternatives, []Constraint{LE(y, x), EQ(z, x)}, []Constraint{linear.LT(x, y), EQ(z, y)})
	default:
		alternatives = append(alternatives, append(c.bitwise(z, op, a, b), c.bitwise(z, op, b, a)...))
	}
	for i, facts := range alternatives {
		alternatives[i] = append(facts, inside(z, op.Range(a.in, b.in))...)
	}
	return alternatives
}

// inside returns the constraints that keep e in r.
func inside(e Expr, r Interval) []Constraint {
	if r.IsEmpty() {
		return []Constraint{{Expr: Const(-1)}}
	}
	return []Constraint{LE(Expr{Const: r.Lo}, e), LE(e, Expr{Const: r.Hi})}
}

func strideFacts(e Expr, s linear.Stride) []Constraint {
	if s.Mod <= 1 {
		return nil
	}
	return []Constraint{Congruent(e, Const(s.Rem), s.Mod)}
}

// product takes McCormick's planes: from a >= p and b >= q, (a-p)*(b-q) >= 0.
func (c *convex) product(z Expr, a, b operand) []Constraint {
	if a.in.IsPoint() {
		a, b = b, a
	}
	if k, ok := b.in.Lo.Int64(); ok && b.in.IsPoint() {
		return []Constraint{EQ(z, a.Scale(k))}
	}
	facts := strideFacts(z, c.strideOf(a.Expr).Mul(c.strideOf(b.Expr)))
	for i, x := range [...]operand{a, a.neg()} {
		for j, y := range [...]operand{b, b.neg()} {
			p, okP := factor(x.in.Lo)
			q, okQ := factor(y.in.Lo)
			if okP && okQ {
				plane := linear.Combine(q, x.Expr, p, y.Expr).Plus(-p * q)
				facts = append(facts, LE(plane, z.Scale(int64(1-2*(i^j)))))
			}
		}
	}
	return facts
}

// division handles a dividend that is not negative.
func (c *convex) division(z Expr, op Op, a, b operand) []Constraint {
	facts := append(inside(z, op.Range(a.in, b.in)), LE(Expr{}, a.Expr))
	if b.in.Hi.Sign() <= 0 {
		if b = b.neg(); op == Div {
			z = z.Neg()
		}
	}
	if !b.nonNegative() {
		return append(facts, LE(z, a.Expr), LE(a.Neg(), z))
	}
	b = b.atLeast(1)
	if op == Rem {
		if c.shows(linear.LT(a.Expr, b.Expr)) && c.shows(LE(Expr{}, a.Expr)) {
			return append(facts, EQ(z, a.Expr))
		}
		if b.in.IsPoint() {
			facts = append(facts, linear.Congruent(z, a.Expr, b.in.Lo))
		}
		return append(facts, LE(z, a.Expr), linear.LT(z, b.Expr))
	}
	least, ok := factor(b.in.Lo)
	if !ok {
		least = 1
	}
	facts = append(facts, LE(z.Scale(least), a.Expr))
	if most, ok := factor(b.in.Hi); ok {
		facts = append(facts, linear.LT(a.Expr, z.Plus(1).Scale(most)))
	}
	return facts
}

func shift(z Expr, op Op, a, count operand) []Constraint {
	if count.in.IsEmpty() {
		return nil
	}
	n, _ := count.in.Lo.Min(linear.Of(maxFactorBits)).Int64()
	scale, exact := int64(1)<<n, count.in == linear.Between(n, n)
	switch {
	case op == Shl && exact:
		return []Constraint{EQ(z, a.Scale(scale))}
	case op == Shl && a.nonNegative():
		return []Constraint{LE(a.Scale(scale), z), Congruent(z, Expr{}, scale)}
	case op == Shl:
		return []Constraint{Congruent(z, Expr{}, scale)}
	case exact:
		return []Constraint{LE(z.Scale(scale), a.Expr), linear.LT(a.Expr, z.Plus(1).Scale(scale))}
	case a.nonNegative() && n == maxFactorBits:
		return []Constraint{LE(z, a.Expr)}
	case a.nonNegative():
		return []Constraint{LE(z.Scale(scale), a.Expr)}
	}
	return nil
}

// bitwise gives what b says about z. The operations commute, so it is asked both ways round.
func (c *convex) bitwise(z Expr, op Op, a, b operand) []Constraint {
	zeros := linear.Of(1) // a power of two that divides b
	if s := c.strideOf(b.Expr); s != (linear.Stride{}) {
		zeros = linear.Pow2(linear.Of(linear.GCD(s.Mod, s.Rem)).TrailingZeros())
	}
	if op != And {
		switch {
		case a.nonNegative() && a.in.Hi.Less(zeros) || b.in == Interval{}: // no bit is in both
			return []Constraint{EQ(z, a.Add(b.Expr))}
		case op == Or && b.in.IsPoint() && b.in.Lo.Plus(1).IsPow2(): // rounds up to all ones
			return []Constraint{LE(a.Expr, z), LE(z, a.Add(b.Expr)), linear.Congruent(z, b.Expr, b.in.Lo.Plus(1))}
		case op == Or && b.nonNegative():
			return []Constraint{LE(a.Expr, z), LE(z, a.Add(b.Expr))}
		case b.nonNegative():
			return []Constraint{LE(a.Sub(b.Expr), z), LE(z, a.Add(b.Expr))}
		}
		return nil
	}
	facts := []Constraint{linear.Congruent(z, Expr{}, zeros)}
	switch {
	case b.in.IsPoint() && b.in.Lo.Plus(1).IsPow2(): // keeps the low bits
		facts = append(facts, linear.Congruent(z, a.Expr, b.in.Lo.Plus(1)))
	case b.nonNegative():
		facts = append(facts, LE(z, b.Expr))
	case b.in.Hi.Sign() < 0: // clears the bits of -b-1
		facts = append(facts, LE(z, a.Expr), LE(a.Add(b.Expr).Plus(1), z))
	}
	return facts
}
