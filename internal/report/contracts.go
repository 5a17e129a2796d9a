package report

import (
	"slices"
	"strings"

	"github.com/facet-analysis/facet"
)

// Contracts prints the types' invariants, and then each function's contract.
func (p *Printer) Contracts(result *facet.ContractsResult) {
	if result.Ints == facet.IntsIdeal {
		p.line(yellow, "With %s.", idealNote)
	}
	for _, t := range result.Types {
		p.paragraph()
		p.line(bold, "type %s", t.Type)
		p.clause("invariant", t.Facts...)
	}
	for _, c := range result.Functions {
		p.paragraph()
		p.put(bold, "%s", brief(c.Function))
		p.line(faint, "  %s", p.relative(facet.Position{File: c.Position.File, Line: c.Position.Line}))
		p.contract(c)
	}
	if len(result.Degraded) > 0 {
		p.paragraph()
		p.degraded(result.Degraded)
	}
}

func (p *Printer) contract(c facet.Contract) {
	p.clause("requires", c.Requires...)
	p.clause("ensures", c.Ensures...)
	switch pre := c.Precondition; {
	case pre == nil:
		p.clause("safe if", "no condition found")
	case len(pre.Facts) > 0 && pre.Partial:
		p.clause("safe if", append(slices.Clip(pre.Facts), "(its callees may need more)")...)
	default:
		p.clause("safe if", pre.Facts...)
	}
	if c.NeverReturns {
		p.clause("returns", "never")
		return
	}
	p.condition("returns only if", c.ReturnsOnlyIf)
	p.condition("on return", c.Postcondition)
	switch {
	case c.WritesAnything:
		p.clause("writes", "anything")
	case len(c.Writes) == 0:
		p.clause("writes", "nothing")
	default:
		p.clause("writes", strings.Join(c.Writes, ", "))
	}
}

func (p *Printer) condition(label string, c facet.Condition) {
	if len(c.Facts)+len(c.Cases) > 0 {
		p.clause(label, describe(facet.Point{Facts: c.Facts, Cases: c.Cases})...)
	}
}

func (p *Printer) clause(label string, lines ...string) {
	label += ":"
	for _, line := range lines {
		p.put(cyan, "    %-17s", label)
		p.line(plain, "%s", line)
		label = ""
	}
}
