package domain_test

import (
	"fmt"

	"github.com/facet-analysis/facet/domain"
)

// The invariant of: for i, j := 0, 0; i < n; i, j = i+1, j+2 {}
func Example() {
	space := domain.NewSpace(domain.Config{Disjuncts: 1})
	natural := domain.AtLeast(0)
	n, i, j := space.Declare("n", natural), space.Declare("i", natural), space.Declare("j", natural)
	counters := []domain.Var{i, j}

	head := space.All().Assign(counters, []domain.Expr{domain.Const(0), domain.Const(0)})
	for grew := true; grew; {
		body := head.Assume(domain.LT(i.Expr(), n.Expr()))
		next := body.Assign(counters, []domain.Expr{i.Expr().Plus(1), j.Expr().Plus(2)})
		head, grew = head.Widen(next, domain.Loop{Changing: counters})
	}
	exit := head.Assume(domain.LE(n.Expr(), i.Expr()))
	fmt.Println(exit.Entails(domain.EQ(j.Expr(), n.Expr().Scale(2))))
	// Output: true
}

func ExampleSet_Assume() {
	space := domain.NewSpace(domain.Config{Disjuncts: 4})
	x := space.Declare("x", domain.Interval{}).Expr()
	nonzero := space.All().Assume(domain.NE(x, domain.Const(0)))
	fmt.Println(nonzero)
	fmt.Println(nonzero.Hull())
	// Output:
	// x <= -1 || x >= 1
	// true
}

func ExampleSet_Apply() {
	space := domain.NewSpace(domain.Config{Disjuncts: 4})
	declare := func(name string) domain.Expr { return space.Declare(name, domain.AtLeast(0)).Expr() }
	lo, hi, mid := declare("lo"), declare("hi"), declare("mid")
	s := space.All().Assume(domain.LT(lo, hi)).Apply(mid, domain.Div, lo.Add(hi), domain.Const(2))
	fmt.Println(s.Entails(domain.LT(mid, hi)), s.Entails(domain.LT(lo, mid)))
	// Output: true false
}

func ExampleSet_Bounds() {
	space := domain.NewSpace(domain.Config{})
	x := space.Declare("x", domain.Between(0, 255)).Expr()
	fmt.Println(space.All().Assume(domain.Congruent(x, domain.Const(1), 4)).Bounds(x))
	// Output: [1, 253]
}
