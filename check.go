package facet

import (
	"context"
	"fmt"

	"github.com/facet-analysis/facet/internal/analysis"
)

// Check gives a verdict for each site in the targets.
func Check(ctx context.Context, options Options, targets ...string) (*CheckResult, error) {
	program, err := options.load(ctx, targets, sitesOnly)
	if err != nil {
		return nil, err
	}
	result, err := analysis.Check(ctx, program, options.analysis())
	if err != nil {
		return nil, err
	}
	return &CheckResult{
		Ints:      options.ints(),
		Functions: result.Funcs,
		Sites:     each(result.Sites, newSite),
		Degraded:  each(result.Degraded, newDegraded),
		Problems:  each(program.Problems, newProblem),
	}, nil
}

// CheckResult is the answer of [Check].
type CheckResult struct {
	Ints      Ints       `json:"ints"`      // the arithmetic that the verdicts assume
	Functions int        `json:"functions"` // how many were analysed
	Sites     []Site     `json:"sites"`     // in order of position
	Degraded  []Degraded `json:"degraded"`
	Problems  []Problem  `json:"problems"`
}

// Site is an operation that can fail, and what is known of it.
type Site struct {
	Position          // of a Go index or slice expression, that of its "["
	Function string   `json:"function"`
	Kind     SiteKind `json:"kind"`
	Verdict  Verdict  `json:"verdict"`
	// Requires is what the function's inputs must meet for a [Conditional] site to be safe.
	Requires string `json:"requires,omitempty"`
	// Reason names, for a site that is not safe, the bound that is missing and what is known.
	Reason string `json:"reason,omitempty"`
}

// String returns the site's position, kind and verdict.
func (s Site) String() string { return fmt.Sprintf("%s: %s %s", s.Position, s.Kind, s.Verdict) }

// SiteKind says how a site can fail.
type SiteKind string

// The kinds of site.
const (
	SiteIndex    SiteKind = "index"    // a subscript out of range
	SiteSlice    SiteKind = "slice"    // slice bounds out of range
	SiteMake     SiteKind = "make"     // a negative size
	SiteConvert  SiteKind = "convert"  // a slice too short for the array that it is converted to
	SiteDivide   SiteKind = "divide"   // a zero divisor
	SiteNil      SiteKind = "nil"      // a nil dereference; listed only when it fails
	SiteAssert   SiteKind = "assert"   // a facet:assert directive
	SiteRequires SiteKind = "requires" // a call of a function with a facet:requires directive
	SiteEnsures  SiteKind = "ensures"  // a facet:ensures directive
)

// Verdict is what is known of a site.
type Verdict string

// The verdicts.
const (
	Proved      Verdict = "proved"      // no run fails here, whatever outside callers pass
	Unreachable Verdict = "unreachable" // no run gets here
	Conditional Verdict = "conditional" // no run fails here if the function's inputs meet [Site.Requires]
	Fails       Verdict = "fails"       // a bug
	Unknown     Verdict = "unknown"     // none of these
)

// Safe reports whether v says that no run fails at the site.
func (v Verdict) Safe() bool { return v == Proved || v == Unreachable }

func newSite(s analysis.SiteResult) Site {
	return Site{
		Position: newPosition(s.Site.Pos),
		Function: s.Func.Name,
		Kind:     SiteKind(s.Site.Kind),
		Verdict:  Verdict(s.Verdict),
		Requires: s.Requires,
		Reason:   s.Reason,
	}
}
