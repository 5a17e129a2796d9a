package ir

// This file finds dominators and their frontiers by the iterative algorithm of
// Cooper, Harvey and Kennedy, on blocks numbered in reverse postorder.

func findDominators(blocks []*Block) {
	entry := blocks[0]
	for changed := true; changed; {
		changed = false
		for _, block := range blocks[1:] {
			var idom *Block
			// Later predecessors first: on a chain of tests with one exit, each step up is then short.
			for i := len(block.Preds) - 1; i >= 0; i-- {
				switch pred := block.Preds[i]; {
				case pred != entry && pred.Idom == nil:
				case idom == nil:
					idom = pred
				default:
					idom = commonDominator(idom, pred)
				}
			}
			if block.Idom != idom {
				block.Idom, changed = idom, true
			}
		}
	}
	for _, block := range blocks[1:] {
		block.Idom.Dominees = append(block.Idom.Dominees, block)
	}
	numberTree(entry, 0)
}

func commonDominator(a, b *Block) *Block {
	for a != b {
		if a.Index > b.Index {
			a = a.Idom
		} else {
			b = b.Idom
		}
	}
	return a
}

func numberTree(block *Block, next int32) int32 {
	block.pre = next
	next++
	for _, child := range block.Dominees {
		next = numberTree(child, next)
	}
	block.post = next
	return next + 1
}

func findFrontiers(blocks []*Block) {
	for _, join := range blocks {
		for _, runner := range join.Preds {
			for ; runner != join.Idom; runner = runner.Idom {
				if n := len(runner.Frontier); n > 0 && runner.Frontier[n-1] == join {
					break
				}
				runner.Frontier = append(runner.Frontier, join)
			}
		}
	}
}

// Joins returns the iterated dominance frontier of defs: the blocks where
// something that is assigned in each of them needs a φ.
func Joins(defs []*Block) []*Block {
	var joins []*Block
	var found map[*Block]bool
	visit := func(block *Block) {
		for _, join := range block.Frontier {
			if !found[join] {
				if found == nil {
					found = map[*Block]bool{}
				}
				found[join] = true
				joins = append(joins, join)
			}
		}
	}
	for _, block := range defs {
		visit(block)
	}
	for i := 0; i < len(joins); i++ {
		visit(joins[i])
	}
	return joins
}
