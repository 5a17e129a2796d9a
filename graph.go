package facet

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/facet-analysis/facet/internal/graph"
	"github.com/facet-analysis/facet/internal/ir"
)

// GraphKind says what a graph shows.
type GraphKind string

// The kinds of graph. Each has one node for each basic block.
const (
	GraphCFG      GraphKind = "cfg"      // the control-flow graph, in the source's variables
	GraphSSA      GraphKind = "ssa"      // the same in SSA form
	GraphDom      GraphKind = "dom"      // the dominator tree
	GraphFrontier GraphKind = "frontier" // the control-flow graph, with each block's dominance frontier
)

// Graphs draws each function of the targets that has a body.
func Graphs(ctx context.Context, options Options, kind GraphKind, targets ...string) (*GraphsResult, error) {
	if !slices.Contains(graph.Kinds, string(kind)) {
		return nil, fmt.Errorf("unknown kind of graph %q", kind)
	}
	program, err := options.load(ctx, targets, sitesOnly)
	if err != nil {
		return nil, err
	}
	result := &GraphsResult{Problems: each(program.Problems, newProblem)}
	for f := range options.selected(program) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		drawing, err := draw(kind, f)
		if err != nil {
			message := fmt.Sprintf("cannot draw %s: %v", f.Name, err)
			result.Problems = append(result.Problems, Problem{Position: newPosition(f.Span.Start), Message: message})
		} else if drawing != nil {
			result.Graphs = append(result.Graphs, Graph{Function: f.Name, drawing: *drawing})
		}
	}
	return result, nil
}

// draw returns nil for a function that has no body.
func draw(kind GraphKind, f *ir.Func) (*graph.Graph, error) {
	body, err := f.Body()
	if body == nil {
		return nil, err
	}
	return graph.Of(string(kind), body)
}

// GraphsResult is the answer of [Graphs].
type GraphsResult struct {
	Graphs   []Graph
	Problems []Problem
}

// Graph is the drawing of one function. It is meant for people: the way that it
// spells instructions may change.
type Graph struct {
	Function string
	drawing  graph.Graph
}

// WriteText lists the graph's nodes, each with its edges.
func (g Graph) WriteText(w io.Writer) error { return g.drawing.WriteText(w) }

// WriteDOT writes the graph in Graphviz's language.
func (g Graph) WriteDOT(w io.Writer) error { return g.drawing.WriteDOT(w) }
