package analysis

// This file says why a site is not proved: the bound that is missing, and what is known.

import (
	"slices"
	"strings"

	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/linear"
	"github.com/facet-analysis/facet/internal/scalar"
	"github.com/facet-analysis/facet/internal/spell"
)

// maxOperands bounds the values that a reason speaks of.
const maxOperands = 5

func (s *subject) reason(g *goal, lead string) string {
	speller := s.run.speller
	var bounds []string
	var operands []*ir.Value
	for _, i := range g.missing {
		bounds = append(bounds, speller.Value(g.instr.Args[i]))
		operands = comparedIn(operands, g.instr.Args[i])
	}
	text := lead + strings.Join(bounds, speller.And)
	if known := s.known(g, operands); known != "" {
		return text + "; known: " + known
	}
	return text
}

// comparedIn appends the integers that a condition compares.
func comparedIn(operands []*ir.Value, cond *ir.Value) []*ir.Value {
	if cond.Def == nil || cond.Var != nil {
		return operands
	}
	for _, arg := range cond.Def.Args {
		switch {
		case arg.Type.Kind == ir.Bool:
			operands = comparedIn(operands, arg)
		case arg.Type.Kind == ir.Int && arg.Kind != ir.IntConst && len(operands) < maxOperands:
			operands = append(operands, arg)
		}
	}
	return operands
}

func (s *subject) known(g *goal, operands []*ir.Value) string {
	if g.seen == nil {
		return ""
	}
	var names []spell.Name
	var exprs []linear.Expr
	var ranges []linear.Interval
	for _, v := range operands {
		text := s.run.speller.Operand(v)
		if text == spell.Unnamed || slices.ContainsFunc(names, func(n spell.Name) bool { return n.Text == text }) {
			continue
		}
		in := scalar.TypeRange(v.Type, scalar.Value)
		if v.Def != nil && (v.Def.Op == ir.Len || v.Def.Op == ir.Cap) {
			in = linear.Natural
		} else if s.Ideal {
			in = linear.All
		}
		names, exprs, ranges = append(names, spell.Name{Text: text, In: in}), append(exprs, s.Number(v, scalar.Value).Expr), append(ranges, in)
	}
	if len(names) == 0 || slices.ContainsFunc(exprs, func(e linear.Expr) bool {
		return slices.ContainsFunc(e.Terms, func(t linear.Term) bool { return int(t.Var) >= len(g.seen.Program.Ranges) })
	}) {
		return ""
	}
	view := g.seen.View(ranges)
	facts, _, _ := s.run.speller.Facts(view.Cases(view.See(g.state, exprs).Hull()), names)
	return strings.Join(facts, s.run.speller.And)
}
