// Package interproc carries facts across calls. What it knows of a function is
// worked out on demand and once, and is the same whoever asks first.
package interproc

import (
	"sync"

	"github.com/facet-analysis/facet/internal/heap"
	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/scalar"
)

// Config sets the precision and the cost of what is inferred.
type Config struct {
	Ideal     bool
	Disjuncts int
	Budget    int64 // for one function
	// Opaque takes every call for one of unknown code.
	Opaque bool
	// NoSummaries keeps what a call may write and whether it returns, but no relation.
	NoSummaries bool
}

// Program is what is known of all functions. It is a [scalar.World], and safe for concurrent use.
type Program struct {
	Config
	graph   callGraph
	returns memo[depthKey, bool]
}

// New returns a Program that knows nothing yet.
func New(config Config) *Program { return &Program{Config: config} }

// memo computes the value for each key once. The computations must not wait on each other in a circle.
type memo[K comparable, V any] struct{ entries sync.Map }

type memoEntry[V any] struct {
	once  sync.Once
	value V
}

// get leaves the zero value for a key whose computation panics, so that must be a sound answer.
func (m *memo[K, V]) get(key K, compute func() V) V {
	found, ok := m.entries.Load(key)
	if !ok {
		found, _ = m.entries.LoadOrStore(key, &memoEntry[V]{})
	}
	e := found.(*memoEntry[V])
	e.once.Do(func() {
		defer func() { _ = recover() }()
		e.value = compute()
	})
	return e.value
}

// bodyOf returns nil for a function whose code is not known.
func bodyOf(f *ir.Func) *ir.Body {
	body, _ := f.Body()
	return body
}

// Builder starts the analysis of a body.
func (p *Program) Builder(body *ir.Body) *scalar.Builder {
	return scalar.New(body, scalar.Config{World: p, Ideal: p.Ideal})
}

// Summary implements [scalar.World].
func (p *Program) Summary(*ir.Func) *scalar.Relation { return nil }

// Constant implements [scalar.World].
func (p *Program) Constant(*ir.Global, *ir.Func) *scalar.Shape { return nil }

// Invariant implements [scalar.World].
func (p *Program) Invariant(*ir.Type, *ir.Func) *scalar.Relation { return nil }

var _ = heap.Unbounded
