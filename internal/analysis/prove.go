package analysis

// This file proves goals. Each goes to a dearer analysis only while it is open:
// the types' ranges; one polyhedron for all goals; a union for each related group,
// in the callers' context if those are known; and the same with calls inlined.

import (
	"slices"

	"github.com/facet-analysis/facet/internal/heap"
	"github.com/facet-analysis/facet/internal/interproc"
	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/linear"
	"github.com/facet-analysis/facet/internal/scalar"
)

// maxContextInputs bounds the values on entry that callers are asked about.
const maxContextInputs = 8

func (s *subject) prove(goals []*goal) {
	open := openGoals(goals)
	if len(open) == 0 {
		return
	}
	program := s.Slice(scalar.Request{Probes: probesOf(open)})
	if solution := s.tryShare(firstShare, program, 1); solution != nil {
		judgeAll(open, solution)
	} else {
		s.proveApart(open, program)
	}
	s.proveByGroups(openGoals(goals), s.run.Disjuncts > 1)
	for _, attempt := range [...]func([]*goal){s.proveWithoutDeadCode, s.proveInlined} {
		if open = openGoals(goals); len(open) > 0 && s.left > 0 {
			attempt(open)
		}
	}
}

// The shares of a budget for all goals at once, and for each one if that is too much.
const (
	firstShare = 4
	apartShare = 32
)

// proveApart takes intervals for all goals, and then for each that is left a polyhedron of the tests above it.
func (s *subject) proveApart(open []*goal, whole *scalar.Program) {
	judgeAll(open, s.intervals(whole))
	for _, g := range openGoals(open) {
		if s.left <= 0 {
			s.run.degrade(s.Body.Func, OverBudget, onlyIntervals)
			return
		}
		solution := s.tryShare(apartShare, s.Slice(scalar.Request{Probes: []*scalar.Probe{g.probe}, Local: true}), 1)
		if solution == nil {
			s.run.degrade(s.Body.Func, OverBudget, onlyIntervals)
		}
		judgeAll([]*goal{g}, solution)
	}
}

// proveWithoutDeadCode lets numbers inform the heap: a branch that is never taken makes nothing escape or alias.
func (s *subject) proveWithoutDeadCode(open []*goal) {
	if !s.Slice(scalar.Request{Probes: probesOf(open)}).Escapes {
		return
	}
	request := scalar.Request{Branches: true}
	for _, block := range s.Body.Blocks {
		request.Probes = append(request.Probes, &scalar.Probe{At: scalar.Place{Block: block, Seq: -1}})
	}
	again := s.second(s.Body)
	program := s.Slice(request)
	if program.Size > maxDeadCodeSize {
		return
	}
	solution := again.try(program, scalar.True, 1)
	dead := func(block *ir.Block) bool { return solution.At(request.Probes[block.Index]).IsEmpty() }
	if solution == nil || !slices.ContainsFunc(s.Body.Blocks, dead) {
		return
	}
	config := s.Config
	config.Dead = dead
	again.Builder = scalar.New(s.Body, config)
	again.proveCopies(open, again.copyGoals(open, interproc.NotInlined(s.Body)))
}

// maxDeadCodeSize bounds the functions in which dead code is looked for on the heap's behalf.
const maxDeadCodeSize = 200

// secondShare is the share of a budget that goes to each further attempt at a function.
const secondShare = 16

// second starts a further attempt at s's function.
func (s *subject) second(body *ir.Body) *subject {
	again := *s
	if body != s.Body {
		again = *s.run.subject(body)
	}
	again.extra, again.left = true, s.run.Budget/secondShare
	return &again
}

func (s *subject) copyGoals(open []*goal, x *interproc.Inlined) []*goal {
	copies := make([]*goal, len(open))
	for i, g := range open {
		if copies[i] = (&goal{unreachable: true}); x.Copy(g.instr) != nil {
			copies[i] = s.newGoal(x.Copy(g.instr))
			copies[i].keepMissing(g.missing)
		}
	}
	return copies
}

func (s *subject) proveCopies(open, copies []*goal) {
	s.proveByGroups(openGoals(copies), true)
	for i, g := range open {
		g.unreachable, g.always = copies[i].unreachable, g.always || copies[i].always
		g.keepMissing(copies[i].missing)
	}
}

// proveByGroups keeps unrelated goals apart, since their cases would multiply.
// Unless always is set, it analyses only a group for which the callers say something.
func (s *subject) proveByGroups(open []*goal, always bool) {
	wide := s.run.Disjuncts > 1
	for len(open) > 0 && s.left > 0 {
		last := open[len(open)-1]
		program := s.Slice(scalar.Request{Probes: []*scalar.Probe{last.probe}, Wide: wide})
		var group []*goal
		open = slices.DeleteFunc(open, func(g *goal) bool {
			related := g == last || slices.ContainsFunc(g.probe.Exprs, func(e linear.Expr) bool {
				return slices.ContainsFunc(e.Terms, func(t linear.Term) bool { return program.Needs(t.Var) })
			})
			if related {
				group = append(group, g)
			}
			return related
		})
		if len(group) > 1 {
			program = s.Slice(scalar.Request{Probes: probesOf(group), Wide: wide})
		}
		context := s.run.world.Context(s.Body.Func, program.EntryValues(maxContextInputs))
		if context == nil && !always {
			continue
		}
		solution := s.try(program, interproc.EntryFacts(s.Builder, context), s.run.Disjuncts)
		if solution == nil && !s.extra {
			s.run.degrade(s.Body.Func, OverBudget, "unions of polyhedra ran past the budget, so some sites had only one")
		}
		judgeAll(group, solution)
	}
}

// inlining is how far calls are inlined.
type inlining struct {
	depth, size int
	worth       func(call *ir.Instr) bool
}

func (r *run) inlining() inlining {
	switch r.Calls {
	case Inline:
		return inlining{depth: 8, size: 4000, worth: func(*ir.Instr) bool { return true }}
	case Auto:
		return inlining{depth: 3, size: 500, worth: specialises}
	default:
		return inlining{}
	}
}

// withCallsInlined inlines every call that it can, if that is how the run sees through calls.
func (r *run) withCallsInlined(body *ir.Body) *ir.Body {
	how, copied := r.inlining(), interproc.NotInlined(body)
	for i := 0; i < how.depth && r.Calls == Inline; i++ {
		copied = copied.More(slices.Collect(interproc.Calls(copied.Body)), how.size)
	}
	return copied.Body
}

// specialises reports whether a call tells its callee something that a summary
// may have no use for: a constant, a function, or a structure to pass back.
func specialises(call *ir.Instr) bool {
	for _, v := range call.Results {
		if v.Type.Kind == ir.Struct || v.Type.Kind == ir.Pointer || v.Type.Kind == ir.Generic {
			return true
		}
	}
	return slices.ContainsFunc(heap.Callees(call), func(callee heap.Callee) bool {
		return len(callee.Free) > 0 || slices.ContainsFunc(callee.Args, func(v *ir.Value) bool {
			if v == nil {
				return false
			}
			v = v.Uncopied()
			return v.Kind == ir.IntConst || v.Kind == ir.FuncConst ||
				v.Def != nil && (v.Def.Op == ir.MakeClosure || v.Def.Op == ir.MakeInterface || v.Def.Op == ir.Alloc)
		})
	})
}

// inline returns the function with the calls inlined that bear on some probes, or
// nil if there are none. aim gives the probes for each copy of the body.
func (s *subject) inline(aim func(*subject, *interproc.Inlined) []*scalar.Probe) *subject {
	how, copied := s.run.inlining(), interproc.NotInlined(s.Body)
	current, probes := s, aim(s, copied)
	for range how.depth {
		calls := current.Slice(scalar.Request{Probes: probes, Wide: s.run.Calls == Inline}).Calls
		more := copied.More(slices.DeleteFunc(calls, func(call *ir.Instr) bool { return !how.worth(call) }), how.size)
		if more == copied {
			break
		}
		copied, current = more, s.second(more.Body)
		probes = aim(current, copied)
	}
	if current == s {
		return nil
	}
	if s.run.Calls == Inline {
		current.left = s.run.Budget
	}
	return current
}

func (s *subject) proveInlined(open []*goal) {
	var copies []*goal
	inlined := s.inline(func(t *subject, x *interproc.Inlined) []*scalar.Probe {
		copies = t.copyGoals(open, x)
		return probesOf(openGoals(copies))
	})
	if inlined != nil {
		inlined.proveCopies(open, copies)
	}
}
