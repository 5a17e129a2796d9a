package ir

// This file builds SSA as Cytron and others do: φs at iterated dominance
// frontiers, then renaming down the dominator tree. Copies stay, since a tester
// needs every definition in the source.

import "slices"

func buildSSA(body *Body) {
	placePhis(body)
	r := renamer{current: map[*Var]*Value{}}
	body.Free = r.inputs(body.Func.Free)
	body.Params = r.inputs(body.Func.Params)
	r.rename(body.Blocks[0])
	prunePhis(body)
	numberValues(body)
}

func placePhis(body *Body) {
	var assigned []*Value
	defs := map[*Value][]*Block{}
	for _, block := range body.Blocks {
		for _, in := range block.Instrs {
			for _, variable := range in.Results {
				if variable.Kind != Variable {
					continue
				}
				blocks := defs[variable]
				if blocks == nil {
					assigned = append(assigned, variable)
				}
				if blocks == nil || blocks[len(blocks)-1] != block {
					defs[variable] = append(blocks, block)
				}
			}
		}
	}
	phis := make([][]*Instr, len(body.Blocks))
	for _, variable := range assigned {
		for _, join := range Joins(defs[variable]) {
			first := join.Instrs[0]
			phis[join.Index] = append(phis[join.Index], &Instr{
				Op: Phi, Block: join, Pos: first.Pos, Stmt: first.Stmt,
				Results: []*Value{variable}, Args: make([]*Value, len(join.Preds)),
			})
		}
	}
	for i, block := range body.Blocks {
		if phis[i] != nil {
			block.Instrs = append(phis[i], block.Instrs...)
		}
	}
}

type renamer struct {
	current map[*Var]*Value
	undo    []version // what each assignment on the way down the tree replaced
}

type version struct {
	variable *Var
	value    *Value
}

func (r *renamer) inputs(vars []*Var) []*Value {
	values := make([]*Value, len(vars))
	for i, v := range vars {
		values[i] = &Value{Kind: Input, ID: -1, Type: v.Type, Var: v}
		r.current[v] = values[i]
	}
	return values
}

func (r *renamer) read(v *Var) *Value {
	if value := r.current[v]; value != nil {
		return value
	}
	return &Value{Kind: Undefined, ID: -1, Type: v.Type, Var: v}
}

func (r *renamer) rename(block *Block) {
	mark := len(r.undo)
	for _, in := range block.Instrs {
		for i, arg := range in.Args {
			if in.Op != Phi && arg.Kind == Variable {
				in.Args[i] = r.read(arg.Var)
			}
		}
		for i, result := range in.Results {
			if result.Kind == Variable {
				v := result.Var
				result = &Value{Kind: Defined, ID: -1, Type: v.Type, Var: v}
				r.undo = append(r.undo, version{v, r.current[v]})
				r.current[v], in.Results[i] = result, result
			}
			result.Def = in
		}
	}
	for _, succ := range block.Succs {
		if phis := succ.Phis(); len(phis) > 0 {
			edge := succ.PredIndex(block)
			for _, phi := range phis {
				phi.Args[edge] = r.read(phi.Result().Var)
			}
		}
	}
	for _, child := range block.Dominees {
		r.rename(child)
	}
	for _, old := range slices.Backward(r.undo[mark:]) {
		r.current[old.variable] = old.value
	}
	r.undo = r.undo[:mark]
}

// prunePhis keeps the φs that [Body] promises.
func prunePhis(body *Body) {
	partial := partlyUndefined(body)
	keep := map[*Instr]bool{}
	var work []*Instr
	need := func(in *Instr) {
		if in != nil && in.Op == Phi && !keep[in] {
			keep[in] = true
			work = append(work, in)
		}
	}
	for _, block := range body.Blocks {
		for _, in := range block.Instrs {
			if in.Op != Phi {
				for _, arg := range in.Args {
					need(arg.Def)
				}
			} else if in.Result().Var.Name != "" && !partial[in] {
				need(in)
			}
		}
	}
	for i := 0; i < len(work); i++ {
		for _, arg := range work[i].Args {
			need(arg.Def)
		}
	}
	for _, block := range body.Blocks {
		block.Instrs = slices.DeleteFunc(block.Instrs, func(in *Instr) bool { return in.Op == Phi && !keep[in] })
	}
}

// partlyUndefined finds the φs that some path reaches without assigning their variable.
func partlyUndefined(body *Body) map[*Instr]bool {
	partial := map[*Instr]bool{}
	users := map[*Instr][]*Instr{}
	var work []*Instr
	mark := func(phi *Instr) {
		if !partial[phi] {
			partial[phi] = true
			work = append(work, phi)
		}
	}
	for _, block := range body.Blocks {
		for _, phi := range block.Phis() {
			for _, arg := range phi.Args {
				if arg.Kind == Undefined {
					mark(phi)
				} else if arg.Def != nil && arg.Def.Op == Phi {
					users[arg.Def] = append(users[arg.Def], phi)
				}
			}
		}
	}
	for i := 0; i < len(work); i++ {
		for _, user := range users[work[i]] {
			mark(user)
		}
	}
	return partial
}

func numberValues(body *Body) {
	number := func(values []*Value, kind ValueKind) {
		for _, v := range values {
			if v.Kind == kind && v.ID < 0 {
				v.ID = int32(body.NumValues)
				body.NumValues++
			}
		}
	}
	number(body.Free, Input)
	number(body.Params, Input)
	for _, block := range body.Blocks {
		for _, in := range block.Instrs {
			number(in.Args, Undefined)
			number(in.Results, Defined)
		}
	}
}
