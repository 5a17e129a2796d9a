// Package domain describes sets of integer points as finite unions of convex
// polyhedra, each reduced with intervals and congruences.
//
// Every operation is sound: its result holds every point of the exact result,
// and perhaps more. So a true from [Set.IsEmpty], [Set.Entails] or
// [Set.Includes] is a proof, and a false only means that none was found.
//
// Each variable has a declared range, which is kept beside the polyhedra and
// out of them, since n bounded variables would make 2ⁿ vertices.
package domain

import (
	"math/big"

	"github.com/facet-analysis/facet/internal/linear"
	"github.com/facet-analysis/facet/polyhedra"
)

type (
	// Var is a variable of a [Space]. Its Expr method makes it an expression.
	Var = linear.Var
	// Expr is a linear expression, with the methods Add, Sub, Neg, Scale and Plus.
	Expr = linear.Expr
	// Constraint is a comparison or a congruence of linear expressions.
	Constraint = linear.Constraint
	// Interval is the integers from Lo to Hi. Each end has the methods Finite and Big.
	Interval = linear.Interval
	// Op is an operation that is not linear.
	Op = linear.Op
)

// The relations of a [Constraint], whose expression is compared with zero.
const (
	NonNegative = linear.NonNegative
	Zero        = linear.Zero
	NonZero     = linear.NonZero
	Multiple    = linear.Multiple // of the constraint's Modulus
)

// The operations of [Set.Apply], on unbounded integers.
const (
	Mul = linear.Mul
	Div = linear.Div // truncates towards zero
	Rem = linear.Rem // takes the dividend's sign
	Shl = linear.Shl
	Shr = linear.Shr // rounds down
	And = linear.And // bit operations see two's complement without end
	Or  = linear.Or
	Xor = linear.Xor
	Min = linear.Min
	Max = linear.Max
)

// Const returns the expression n.
func Const(n int64) Expr { return linear.Const(n) }

// LE returns the constraint a <= b.
func LE(a, b Expr) Constraint { return linear.LE(a, b) }

// EQ returns the constraint a == b.
func EQ(a, b Expr) Constraint { return linear.EQ(a, b) }

// NE returns the constraint a != b.
func NE(a, b Expr) Constraint { return linear.NE(a, b) }

// Congruent says that a and b differ by a multiple of modulus. Modulo 0, they are equal.
func Congruent(a, b Expr, modulus int64) Constraint {
	if modulus == 0 {
		return EQ(a, b)
	}
	return linear.Congruent(a, b, linear.Of(modulus).Abs())
}

// Between returns the interval from lo to hi, where nil is no bound.
func Between(lo, hi *big.Int) Interval {
	r := linear.All
	if lo != nil {
		r.Lo = linear.Point(linear.FromBig(lo)).Lo
	}
	if hi != nil {
		r.Hi = linear.Point(linear.FromBig(hi)).Hi
	}
	return r
}

// Config sets the precision and the cost of a [Space].
type Config struct {
	// Disjuncts is the most polyhedra that a union keeps. Less than 2 is classic convex analysis.
	Disjuncts int
	// Budget bounds the work on polyhedra, if it is positive. Past it, operations
	// stay sound and lose the relations between variables.
	Budget int64
	// NonRelational keeps only each variable's own interval and stride.
	NonRelational bool
}

// Space holds the variables of some sets, and counts the work spent on them.
// Only sets of one Space may be combined, and by one goroutine at a time.
type Space struct {
	config Config
	names  []string
	ranges []Interval
	spent  int64
}

const (
	// primed is added to a variable to name its next value during an assignment.
	primed = 1 << 28
	dims   = 2 * primed

	// operationLimit stops one conversion from taking a whole budget.
	operationLimit = 400_000
	// overhead is charged for what an operation does outside the polyhedra.
	overhead = 100
)

// NewSpace returns a space with no variables.
func NewSpace(config Config) *Space { return &Space{config: config} }

// Declare adds a variable that never leaves the given range. Variables are numbered from 0.
func (s *Space) Declare(name string, within Interval) Var {
	s.names = append(s.names, name)
	s.ranges = append(s.ranges, within)
	return Var(len(s.names) - 1)
}

// Spent returns the work done so far. It depends on the operations alone, never on time.
func (s *Space) Spent() int64 {
	if s == nil {
		return 0
	}
	return s.spent
}

// Exhausted reports whether the budget has run out.
func (s *Space) Exhausted() bool {
	return s != nil && s.config.Budget > 0 && s.spent > s.config.Budget
}

func (s *Space) declared(v Var) Interval {
	if i := int(v &^ primed); uint(i) < uint(len(s.ranges)) {
		return s.ranges[i]
	}
	return linear.All
}

func (s *Space) relational() bool { return !s.config.NonRelational && !s.Exhausted() }

// attempt runs an operation on polyhedra, and reports whether it stayed within its limit.
func attempt[T any](s *Space, op func(*polyhedra.Budget) (T, error)) (T, bool) {
	budget := polyhedra.NewBudget(operationLimit)
	result, err := op(budget)
	s.spent += budget.Spent() + overhead
	return result, err == nil
}
