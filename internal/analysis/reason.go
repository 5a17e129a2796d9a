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

func (s *subject) reason(g *goal, always bool) string {
	speller := s.speller
	var bounds []string
	var operands []*ir.Value
	for _, i := range g.missing {
		bounds = append(bounds, speller.Value(g.instr.Args[i]))
		operands = comparedIn(operands, g.instr.Args[i])
	}
	text := "cannot show " + strings.Join(bounds, speller.And)
	if always {
		text = strings.Join(bounds, speller.And) + " is always false"
	}
	if known := s.known(g, operands); known != "" {
		return text + "; known: " + known
	}
	return text
}

// comparedIn appends the integers that a condition compares, taking sums apart.
func comparedIn(operands []*ir.Value, v *ir.Value) []*ir.Value {
	def := v.Def
	switch {
	case v.Kind == ir.IntConst || len(operands) == maxOperands:
	case def != nil && v.Var == nil && (v.Type.Kind == ir.Bool || isLinear(def)):
		for _, arg := range def.Args {
			operands = comparedIn(operands, arg)
		}
	case v.Type.Kind == ir.Int:
		operands = append(operands, v)
	}
	return operands
}

func isLinear(in *ir.Instr) bool {
	scales := in.Op == ir.Mul && (in.Args[0].Kind == ir.IntConst || in.Args[1].Kind == ir.IntConst)
	return scales || in.Op == ir.Add || in.Op == ir.Sub
}

func (s *subject) known(g *goal, operands []*ir.Value) string {
	if g.seen == nil {
		return ""
	}
	var names []spell.Name
	var exprs []linear.Expr
	var ranges []linear.Interval
	for _, v := range operands {
		text := s.speller.Operand(v)
		if strings.Contains(text, spell.Unnamed) || slices.ContainsFunc(names, func(n spell.Name) bool { return n.Text == text }) {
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
	if len(names) == 0 {
		return ""
	}
	view := g.seen.View(ranges)
	facts, _, _ := s.speller.Facts(view.Cases(view.See(g.state, exprs).Hull()), names)
	return strings.Join(facts, s.speller.And)
}
