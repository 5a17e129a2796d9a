package graph

import (
	"fmt"
	"strings"

	"github.com/facet-analysis/facet/internal/ir"
)

// Kinds lists what [Of] draws.
var Kinds = []string{"cfg", "ssa", "dom", "frontier"}

// Of draws a function, with one node for each block:
//
//	cfg       the control-flow graph, in the source's variables and without φs
//	ssa       the same in SSA form; blocks with φs are shaded
//	dom       the dominator tree
//	frontier  the control-flow graph, with dashed edges to each block's dominance
//	          frontier; blocks that lie in a frontier are shaded
func Of(kind string, body *ir.Body) (*Graph, error) {
	if body == nil {
		return nil, fmt.Errorf("cannot draw the %s graph of a function that has no body", kind)
	}
	g := &Graph{Title: kind + " of " + body.Func.Name, Nodes: make([]Node, len(body.Blocks))}
	for i, block := range body.Blocks {
		g.Nodes[i].Title = block.String()
	}
	switch kind {
	case "cfg", "ssa":
		g.addCode(body, kind == "ssa")
		g.addFlow(body)
	case "dom":
		g.addSourceLines(body)
		for _, block := range body.Blocks[1:] {
			g.Edges = append(g.Edges, Edge{From: block.Idom.Index, To: block.Index})
		}
	case "frontier":
		g.addSourceLines(body)
		g.addFlow(body)
		g.addFrontiers(body)
	default:
		return nil, fmt.Errorf("there is no graph of kind %q: choose from %s", kind, strings.Join(Kinds, ", "))
	}
	return g, nil
}

func (g *Graph) addCode(body *ir.Body, ssa bool) {
	printer := ir.NewPrinter(body)
	printer.Source = !ssa
	for i, block := range body.Blocks {
		node := &g.Nodes[i]
		node.Shaded = ssa && len(block.Phis()) > 0
		for _, in := range block.Instrs {
			if !in.Op.IsMark() && in.Op != ir.Jump && (ssa || in.Op != ir.Phi) {
				// The edges already say where a terminator leads.
				node.Lines = append(node.Lines, printer.Code(in))
			}
		}
	}
}

func (g *Graph) addFlow(body *ir.Body) {
	labels := map[ir.Op][2]string{ir.If: {"true", "false"}, ir.Try: {"", "failure"}}
	for _, block := range body.Blocks {
		for i, succ := range block.Succs {
			g.Edges = append(g.Edges, Edge{From: block.Index, To: succ.Index, Label: labels[block.Terminator().Op][i]})
		}
	}
}

func (g *Graph) addFrontiers(body *ir.Body) {
	for _, block := range body.Blocks {
		for _, join := range block.Frontier {
			g.Nodes[join.Index].Shaded = true
			g.Edges = append(g.Edges, Edge{From: block.Index, To: join.Index, Label: "frontier", Dashed: true})
		}
	}
}

func (g *Graph) addSourceLines(body *ir.Body) {
	for i, block := range body.Blocks {
		var first, last int32
		for _, in := range block.Instrs {
			// A jump often has the position of the statement around it.
			if line := in.Pos.Line; line > 0 && (in.Op != ir.Jump || first == 0) {
				if first == 0 {
					first = line
				}
				first, last = min(first, line), max(last, line)
			}
		}
		if first < last {
			g.Nodes[i].Lines = []string{fmt.Sprintf("lines %d-%d", first, last)}
		} else if first > 0 {
			g.Nodes[i].Lines = []string{fmt.Sprintf("line %d", first)}
		}
	}
}
