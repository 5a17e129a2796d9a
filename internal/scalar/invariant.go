package scalar

// This file assumes type invariants of the structs that other code hands to a function.

import (
	"slices"

	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/linear"
)

// handing is a struct at a place where it comes from other code.
type handing struct {
	key string
	at  Place
}

// noteHandedCell is told that c has, at a place, a value that this function did not write.
func (b *Builder) noteHandedCell(c *cell, at Place) {
	for depth, s := range slices.Backward(c.steps) {
		if s.Field == nil {
			return
		}
		holder := address{c.root, c.rootType, c.steps[:depth:depth]}
		b.assumeInvariant(s.holder, handing{holder.key(), at}, c.root, func() *symbol {
			if !b.settled(holder, s.holder, at) {
				return nil
			}
			return b.read(holder, at)
		})
	}
}

// noteHandedStruct is told that a field has been taken from a Struct value of unknown origin.
func (b *Builder) noteHandedStruct(s *symbol, field step) {
	if s.kind == opaque && field.Field != nil {
		b.assumeInvariant(field.holder, handing{address{root: s}.key(), s.born}, s, func() *symbol { return s })
	}
}

func (b *Builder) assumeInvariant(t *ir.Type, h handing, owner *symbol, value func() *symbol) {
	if b.facts.handed[h] || !slices.ContainsFunc(t.Fields, func(f *ir.Field) bool { return f.Owner != nil }) {
		return
	}
	remember(&b.facts.handed, h, true)
	add(&b.facts.byPlace, h.at, &fact{at: h.at, owner: owner, load: func() Cases {
		invariant := b.World.Invariant(t, b.Body.Func)
		if invariant == nil {
			return True
		}
		s := value()
		if s == nil {
			return True
		}
		return b.prune(invariant.Cases.Substitute(func(v linear.Var) linear.Expr {
			path := invariant.Paths[v]
			return b.part(b.follow(s, path.Steps, h.at, h.at), path.Part).Expr
		}))
	}})
}

// settled reports whether the struct at an address must meet its invariant at a place.
func (b *Builder) settled(address, *ir.Type, Place) bool { return false }
