package analysis

// This file judges sites. Each goes to a dearer analysis only while it is open:
// the types' ranges, then one polyhedron for all sites, then a union for each related group.

import (
	"cmp"
	"context"
	"slices"

	"github.com/facet-analysis/facet/domain"
	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/linear"
	"github.com/facet-analysis/facet/internal/scalar"
	"github.com/facet-analysis/facet/internal/transfer"
)

// Check gives a verdict for each site of the program's target packages.
func Check(ctx context.Context, program *ir.Program, options Options) (*CheckResult, error) {
	r := newRun(program, options)
	funcs, err := r.functions(ctx)
	if err != nil {
		return nil, err
	}
	results := make([][]SiteResult, len(funcs))
	err = r.each(ctx, funcs, func(i int) {
		results[i] = unjudged(funcs[i])
		if len(funcs[i].Sites) == 0 {
			return
		}
		if body := r.body(funcs[i]); body != nil {
			results[i] = r.checkBody(body)
		}
	})
	if err != nil {
		return nil, err
	}
	sites := slices.Concat(results...)
	slices.SortStableFunc(sites, func(a, b SiteResult) int {
		return cmp.Or(a.Site.Pos.Compare(b.Site.Pos), cmp.Compare(a.Site.Kind, b.Site.Kind))
	})
	return &CheckResult{Sites: sites, Degraded: r.degradations(), Funcs: len(funcs)}, nil
}

func unjudged(f *ir.Func) []SiteResult {
	results := make([]SiteResult, len(f.Sites))
	for i, site := range f.Sites {
		results[i] = SiteResult{Site: site, Func: f, Verdict: Unknown, Reason: "this code could not be analysed"}
		if site.Dead {
			results[i].Verdict, results[i].Reason = Unreachable, ""
		}
	}
	return results
}

// goal is one instruction that stands for a site.
type goal struct {
	instr *ir.Instr
	probe *scalar.Probe
	conds []scalar.Cond
	// missing are the places in conds of those that are not yet proved.
	missing     []int
	unreachable bool
	always      bool // it fails whenever it is reached
	// seen and state are the last that were known here.
	seen  *transfer.Solution
	state domain.Set
}

func (g *goal) open() bool { return !g.unreachable && len(g.missing) > 0 }

func (s *subject) newGoal(in *ir.Instr) *goal {
	g := &goal{instr: in}
	for i, arg := range in.Args {
		cond := s.Cond(arg)
		if g.conds = append(g.conds, cond); len(cond.No) > 0 {
			g.missing = append(g.missing, i)
		}
	}
	g.aim()
	return g
}

// aim points the probe at what is still missing.
func (g *goal) aim() {
	g.probe = &scalar.Probe{At: scalar.Before(g.instr), Tests: true}
	for _, i := range g.missing {
		g.probe.Exprs = slices.Concat(g.probe.Exprs, g.conds[i].Yes.Exprs(), g.conds[i].No.Exprs())
	}
}

func (g *goal) judge(solution *transfer.Solution) {
	state := solution.At(g.probe)
	if g.unreachable = state.IsEmpty(); g.unreachable {
		return
	}
	g.seen, g.state = solution, state
	passing := state
	g.missing = slices.DeleteFunc(g.missing, func(i int) bool { return transfer.Excludes(state, g.conds[i].No) })
	for _, i := range g.missing {
		passing = passing.AssumeAny(g.conds[i].Yes...)
	}
	g.always = g.always || passing.IsEmpty()
	g.aim()
}

func openGoals(goals []*goal) []*goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g *goal) bool { return !g.open() })
}

func probesOf(goals []*goal) []*scalar.Probe {
	probes := make([]*scalar.Probe, len(goals))
	for i, g := range goals {
		probes[i] = g.probe
	}
	return probes
}

func judgeAll(goals []*goal, solution *transfer.Solution) {
	for _, g := range goals {
		if solution != nil {
			g.judge(solution)
		}
	}
}

func (r *run) checkBody(body *ir.Body) []SiteResult {
	s := r.subject(body)
	var goals []*goal
	bySite := map[*ir.Site][]*goal{}
	for in := range body.Instrs() {
		if in.Site != nil {
			g := s.newGoal(in)
			goals, bySite[in.Site] = append(goals, g), append(bySite[in.Site], g)
		}
	}
	if open := openGoals(goals); len(open) > 0 {
		judgeAll(open, s.solve(s.Slice(scalar.Request{Probes: probesOf(open)})))
	}
	if r.Disjuncts > 1 {
		s.judgeByGroups(openGoals(goals))
	}
	results := unjudged(body.Func)
	for i := range results {
		if goals := bySite[results[i].Site]; len(goals) > 0 {
			s.conclude(&results[i], goals)
		}
	}
	return results
}

// judgeByGroups keeps unrelated goals apart, since their cases would multiply.
func (s *subject) judgeByGroups(open []*goal) {
	for len(open) > 0 && s.left > 0 {
		last := open[len(open)-1]
		program := s.Slice(scalar.Request{Probes: []*scalar.Probe{last.probe}, Wide: true})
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
			program = s.Slice(scalar.Request{Probes: probesOf(group), Wide: true})
		}
		solution := s.try(program, scalar.True, s.run.Disjuncts)
		if solution == nil {
			s.run.degrade(s.Body.Func, OverBudget, "unions of polyhedra ran past the budget, so some sites had only one")
		}
		judgeAll(group, solution)
	}
}

// conclude gives a site the verdict that all its instructions allow.
func (s *subject) conclude(result *SiteResult, goals []*goal) {
	reached := slices.DeleteFunc(slices.Clone(goals), func(g *goal) bool { return g.unreachable })
	open := openGoals(reached)
	switch {
	case len(reached) == 0:
		result.Verdict, result.Reason = Unreachable, ""
	case len(open) == 0:
		result.Verdict, result.Reason = Proved, ""
	case !slices.ContainsFunc(reached, func(g *goal) bool { return !g.always || !g.open() }):
		result.Verdict, result.Always, result.Reason = Fails, true, s.reason(open[0], "never true here: ")
	default:
		result.Verdict, result.Reason = Unknown, s.reason(open[0], "cannot show ")
	}
}
