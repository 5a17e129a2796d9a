package report

import (
	"slices"

	"github.com/facet-analysis/facet"
)

// Verdicts lists the verdicts in the order of the totals.
var Verdicts = []facet.Verdict{facet.Proved, facet.Unreachable, facet.Conditional, facet.Unknown, facet.Fails}

// ShowDegraded stands beside the verdicts among the things that Check can show.
const ShowDegraded = "degraded"

func verdictStyle(v facet.Verdict) style {
	switch {
	case v.Safe():
		return green
	case v == facet.Fails:
		return red
	}
	return yellow
}

// Check prints each site whose verdict is in show, and then one line of totals.
func (p *Printer) Check(result *facet.CheckResult, show []string) {
	totals := map[facet.Verdict]int{}
	for _, site := range result.Sites {
		totals[site.Verdict]++
		if slices.Contains(show, string(site.Verdict)) {
			p.site(site)
		}
	}
	if slices.Contains(show, ShowDegraded) {
		p.degraded(result.Degraded)
	}

	p.put(plain, "%s in %s", count(len(result.Sites), "site"), count(result.Functions, "function"))
	separator := ": "
	for _, v := range Verdicts {
		if totals[v] > 0 {
			p.put(plain, "%s", separator)
			p.put(verdictStyle(v), "%d %s", totals[v], v)
			separator = ", "
		}
	}
	if n := len(result.Degraded); n > 0 {
		p.put(plain, "; %s degraded", count(n, "function"))
	}
	if result.Ints == facet.IntsIdeal {
		p.put(plain, " (%s)", idealNote)
	}
	p.line(plain, "")
}

func (p *Printer) site(site facet.Site) {
	p.put(bold, "%s: ", p.relative(site.Position))
	p.put(verdictStyle(site.Verdict), "%s %s", site.Kind, site.Verdict)
	p.put(plain, " in %s", brief(site.Function))
	if site.Requires != "" {
		p.put(plain, ": requires %s", site.Requires)
	} else if site.Reason != "" {
		p.put(plain, ": %s", site.Reason)
	}
	p.line(plain, "")
	p.point(site.Position, verdictStyle(site.Verdict))
	if site.Call != "" {
		p.put(faint, "%6s = ", "")
		p.line(plain, "witness: %s", site.Call)
	}
}
