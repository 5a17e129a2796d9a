package ir

import "slices"

// Handlers returns, for each block, the handlers at which a failure in it may
// continue. The graph's own edge to a handler starts at the Try. The result is
// nil for a body without one.
func Handlers(body *Body) map[*Block][]*Block {
	var handlers map[*Block][]*Block
	for _, try := range body.Blocks {
		if try.Terminator().Op != Try {
			continue
		}
		if handlers == nil {
			handlers = map[*Block][]*Block{}
		}
		handler := try.Succs[1]
		for work := []*Block{try.Succs[0]}; len(work) > 0; work = work[1:] {
			block := work[0]
			if slices.Contains(handlers[block], handler) {
				continue
			}
			handlers[block] = append(handlers[block], handler)
			if !slices.ContainsFunc(block.Instrs, func(in *Instr) bool { return in.Op == Try || in.Op == EndTry }) {
				work = append(work, block.Succs...)
			}
		}
	}
	return handlers
}
