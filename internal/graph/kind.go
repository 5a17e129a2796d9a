package graph

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/facet-analysis/facet/internal/analysis"
	"github.com/facet-analysis/facet/internal/ir"
)

// Kind is one thing that can be drawn. It has either Each or Whole.
type Kind struct {
	Name    string
	Summary string // one sentence, for the help text
	// Statements asks for a program that is lowered with its statements marked.
	Statements bool
	// Each returns what draws one function. That may return nil if there is nothing to show.
	Each func(context.Context, Request) func(*ir.Body) (*Graph, error)
	// Whole draws all the functions in one graph.
	Whole func(Request) *Graph
}

// Request is what a user asked to have drawn.
type Request struct {
	Program *ir.Program
	Funcs   []*ir.Func
	Options analysis.Options
}

var kinds []Kind

// Register adds a kind. Call it where a package initialises its variables.
func Register(kind Kind) Kind {
	kinds = append(kinds, kind)
	return kind
}

// Kinds lists the kinds by name.
func Kinds() []Kind {
	return slices.SortedFunc(slices.Values(kinds), func(a, b Kind) int { return cmp.Compare(a.Name, b.Name) })
}

// Names lists the kinds' names in order.
func Names() []string {
	var names []string
	for _, kind := range Kinds() {
		names = append(names, kind.Name)
	}
	return names
}

// Find returns the kind with a name.
func Find(name string) (Kind, error) {
	i := slices.IndexFunc(kinds, func(kind Kind) bool { return kind.Name == name })
	if i < 0 {
		return Kind{}, fmt.Errorf("unknown kind of graph %q: choose from %s", name, strings.Join(Names(), ", "))
	}
	return kinds[i], nil
}

// fromBody is the Each of a kind that needs nothing but the function.
func fromBody(draw func(*ir.Body) *Graph) func(context.Context, Request) func(*ir.Body) (*Graph, error) {
	return func(context.Context, Request) func(*ir.Body) (*Graph, error) {
		return func(body *ir.Body) (*Graph, error) { return draw(body), nil }
	}
}
