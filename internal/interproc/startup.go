package interproc

// This file finds which of a package's functions may run while it is being initialised, and from when.

import (
	"math"
	"slices"

	"github.com/facet-analysis/facet/internal/heap"
	"github.com/facet-analysis/facet/internal/ir"
)

type startup struct {
	*Program
	pkg   *ir.Package
	now   int
	times map[*ir.Instr]int // the latest at which each of the initialisers' stores runs
	first map[*ir.Func]int  // the earliest at which a function runs
	// handedOut have been made into values, and may be run by any code that is not known.
	handedOut []*ir.Func
	methods   bool // all methods have been handed out
	unknown   bool // unknown code has run
}

// mayRunBefore reports whether f, unless it is an initialiser, may start before an initialiser's store is done.
func (s *startup) mayRunBefore(f *ir.Func, store *ir.Instr) bool {
	first, early := s.first[f]
	return early && !f.Initializer && first <= s.times[store]
}

func (p *Program) startup(pkg *ir.Package) *startup {
	return p.startups.get(pkg, func() *startup {
		s := &startup{Program: p, pkg: pkg, times: map[*ir.Instr]int{}, first: map[*ir.Func]int{}}
		funcs := pkg.Funcs()
		s.handedOut = slices.Clone(pkg.Lent)
		for _, f := range funcs {
			if f.Initializer && bodyOf(f) != nil {
				s.initialise(bodyOf(f))
			}
		}
		return s
	})
}

func (s *startup) initialise(body *ir.Body) {
	loopsFrom := math.MaxInt // the first block that may run twice
	for _, block := range body.Blocks {
		for _, succ := range block.Succs {
			if succ.Index <= block.Index {
				loopsFrom = min(loopsFrom, succ.Index)
			}
		}
	}
	var repeated []*ir.Instr
	for in := range body.Instrs() {
		if in.Block.Index < loopsFrom {
			s.now++
		} else if in.Op == ir.Store {
			repeated = append(repeated, in)
		}
		if s.visit(in); in.Op == ir.Store {
			s.times[in] = s.now
		}
	}
	// From the first loop on, all is taken to happen at once.
	if loopsFrom != math.MaxInt && s.unknown {
		s.runUnknown()
	}
	for _, in := range repeated {
		s.times[in] = s.now
	}
}

func (s *startup) visit(in *ir.Instr) {
	for _, arg := range in.Args {
		if arg.Kind == ir.FuncConst {
			s.handedOut = append(s.handedOut, arg.Func)
		}
		if (in.Op == ir.MakeInterface || in.Op.IsCall()) && !s.methods && s.mayHaveMethods(in, arg.Type) {
			s.methods = true
			s.handedOut = append(s.handedOut, s.funcsWhere(func(f *ir.Func) bool { return f.Method && (f.Escapes || f.Public) })...)
		}
	}
	switch {
	case in.Op == ir.MakeClosure:
		s.handedOut = append(s.handedOut, in.Callee)
	case in.Op == ir.Effect:
		s.runUnknown()
	case in.Op.IsCall():
		callees := heap.Callees(in)
		if len(callees) == 0 || in.Mode == ir.Spawned {
			s.runUnknown()
		}
		for _, callee := range callees {
			s.run(callee.Func)
		}
	}
}

// mayHaveMethods reports whether in lets other code call a method of the package on an operand of type t.
func (s *startup) mayHaveMethods(in *ir.Instr, t *ir.Type) bool {
	if in.Op != ir.MakeInterface && (in.Op != ir.Call || in.Callee.Package == s.pkg) {
		return false
	}
	var mentions func(t *ir.Type, depth int) bool
	mentions = func(t *ir.Type, depth int) bool {
		return t != nil && (t.Package == s.pkg || t.Kind == ir.Generic || depth == 0 && t.Kind == ir.Struct || depth > 0 &&
			(mentions(t.Elem, depth-1) || mentions(t.Key, depth-1) ||
				slices.ContainsFunc(t.Fields, func(f *ir.Field) bool { return mentions(f.Type, depth-1) })))
	}
	return mentions(t, exposureDepth)
}

func (s *startup) funcsWhere(test func(*ir.Func) bool) []*ir.Func {
	return slices.DeleteFunc(slices.Clone(s.pkg.Funcs()), func(f *ir.Func) bool { return !test(f) })
}

func (s *startup) run(f *ir.Func) {
	if f.Package != s.pkg && f.Package != nil {
		// Where packages are not layered, any call may come back by name.
		if !s.pkg.Layered || s.runsUnknown(f) {
			s.runUnknown()
		}
		return
	}
	if _, started := s.first[f]; started {
		if s.runsUnknown(f) {
			s.runUnknown()
		}
		return
	}
	s.first[f] = s.now
	for in := range bodyOf(f).Instrs() {
		s.visit(in)
	}
	if s.runsUnknown(f) {
		s.runUnknown()
	}
}

func (s *startup) runUnknown() {
	if !s.unknown && !s.pkg.Layered {
		s.handedOut = append(s.handedOut, s.funcsWhere(func(f *ir.Func) bool { return f.Escapes || f.Public })...)
	}
	s.unknown = true
	for len(s.handedOut) > 0 {
		f := s.handedOut[len(s.handedOut)-1]
		s.handedOut = s.handedOut[:len(s.handedOut)-1]
		if _, started := s.first[f]; !started {
			s.run(f)
		}
	}
}

// runsUnknown reports whether a call of f may run code that is not known, even on its way to a failure.
func (p *Program) runsUnknown(f *ir.Func) bool {
	g := p.groupOf(f)
	return p.graph.open.get(g, func() bool {
		return slices.ContainsFunc(g.funcs, func(f *ir.Func) bool {
			for in := range bodyOf(f).Instrs() {
				if in.Op == ir.Effect || in.Op.IsCall() && len(heap.Callees(in)) == 0 {
					return true
				}
			}
			return bodyOf(f) == nil || slices.ContainsFunc(p.Callees(f), func(callee *ir.Func) bool {
				return p.groupOf(callee) != g && p.runsUnknown(callee)
			})
		})
	})
}
