package domain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facet-analysis/facet/internal/linear"
	"github.com/facet-analysis/facet/polyhedra"
)

// Constraints returns a conjunction for each case. The declared ranges go without saying.
func (s Set) Constraints() [][]Constraint {
	cases := make([][]Constraint, len(s.cases))
	for i, c := range s.cases {
		cases[i] = c.constraints()
	}
	return cases
}

func (c *convex) constraints() []Constraint {
	// With the intervals in it, the polyhedron's minimal form drops the rows that they imply.
	c = c.clone()
	var rows []polyhedra.Constraint
	for _, v := range c.linkedDims() {
		rows = c.link(rows, Var(v))
	}
	if !c.constrain(rows) {
		return []Constraint{{Expr: Const(-1)}}
	}
	all := slices.DeleteFunc(c.ownRows(), func(k Constraint) bool {
		always, _ := k.Decide(k.Range(c.space.declared))
		return always
	})
	for _, x := range c.cells {
		known := c.space.declared(x.v)
		if x.linked {
			known = known.Meet(c.polyhedronBounds(x.v.Expr().Terms))
		}
		switch v := x.v.Expr(); {
		case known.IsPoint():
		case x.IsPoint():
			all = append(all, EQ(v, Expr{Const: x.Lo}))
		default:
			if known.Lo.Less(x.Lo) {
				all = append(all, LE(Expr{Const: x.Lo}, v))
			}
			if x.Hi.Less(known.Hi) {
				all = append(all, LE(v, Expr{Const: x.Hi}))
			}
			all = append(all, strideFacts(v, x.stride)...)
		}
	}
	return append(all, c.congruences...)
}

// String spells the set with the names that its variables were declared with.
func (s Set) String() string {
	if s.IsEmpty() {
		return "false"
	}
	var cases []string
	for _, constraints := range s.Constraints() {
		facts := []string{"true"}
		for _, k := range constraints {
			facts = append(facts, linear.Plain.Constraint(k, s.space.name))
		}
		cases = append(cases, strings.Join(facts[min(1, len(constraints)):], " && "))
	}
	return strings.Join(cases, " || ")
}

func (s *Space) name(v Var) string {
	if uint(v) < uint(len(s.names)) && s.names[v] != "" {
		return s.names[v]
	}
	return fmt.Sprintf("v%d", v)
}
