package analysis

import (
	"cmp"
	"context"
	"slices"

	"github.com/facet-analysis/facet/internal/ir"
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
	return &CheckResult{Sites: mergeShared(sites), Degraded: r.degradations(), Funcs: len(funcs)}, nil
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
	s.prove(goals)
	results := unjudged(body.Func)
	for i := range results {
		if goals := bySite[results[i].Site]; len(goals) > 0 {
			s.conclude(&results[i], goals)
		}
	}
	return results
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
		result.Verdict, result.Always, result.Reason = Fails, true, s.reason(open[0], true)
	default:
		result.Verdict, result.Reason = Unknown, s.reason(open[0], false)
	}
}
