package domain_test

import (
	"fmt"
	"math/big"

	"github.com/facet-analysis/facet/domain"
)

// The invariant of: for i, j := 0, 0; i < n; i, j = i+1, j+2 {}
func Example() {
	space := domain.NewSpace(domain.Config{Disjuncts: 1})
	natural := domain.Between(big.NewInt(0), nil)
	n, i, j := space.Declare("n", natural), space.Declare("i", natural), space.Declare("j", natural)
	counters := []domain.Var{i, j}

	head := space.All().Assign(counters, []domain.Expr{domain.Const(0), domain.Const(0)}, nil)
	for grew := true; grew; {
		body := head.Assume(domain.LE(i.Expr().Plus(1), n.Expr()))
		next := body.Assign(counters, []domain.Expr{i.Expr().Plus(1), j.Expr().Plus(2)}, nil)
		head, grew = head.Widen(next, domain.Loop{Changing: counters})
	}
	exit := head.Assume(domain.LE(n.Expr(), i.Expr()))
	fmt.Println(exit.Entails(domain.EQ(j.Expr(), n.Expr().Scale(2))))
	// Output: true
}

func ExampleSet_Assume() {
	space := domain.NewSpace(domain.Config{Disjuncts: 4})
	x := space.Declare("x", domain.Between(nil, nil)).Expr()
	nonzero := space.All().Assume(domain.NE(x, domain.Const(0)))
	fmt.Println(nonzero)
	fmt.Println(nonzero.Hull())
	// Output:
	// x <= -1 || x >= 1
	// true
}

func ExampleSet_Apply() {
	space := domain.NewSpace(domain.Config{Disjuncts: 4})
	declare := func(name string) domain.Expr { return space.Declare(name, domain.Between(big.NewInt(0), nil)).Expr() }
	lo, hi, mid := declare("lo"), declare("hi"), declare("mid")
	s := space.All().Assume(domain.LE(lo.Plus(1), hi)).Apply(mid, domain.Div, lo.Add(hi), domain.Const(2))
	fmt.Println(s.Entails(domain.LE(mid.Plus(1), hi)), s.Entails(domain.LE(lo.Plus(1), mid)))
	// Output: true false
}

func ExampleSet_Bounds() {
	space := domain.NewSpace(domain.Config{})
	x := space.Declare("x", domain.Between(big.NewInt(0), big.NewInt(255))).Expr()
	fmt.Println(space.All().Assume(domain.Congruent(x, domain.Const(1), 4)).Bounds(x))
	// Output: [1, 253]
}
