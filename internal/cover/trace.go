package cover

import (
	"context"

	"github.com/facet-analysis/facet/internal/criteria"
	"github.com/facet-analysis/facet/internal/ir"
)

// IsTrace reports whether a file starts as a GnuCOBOL trace does.
func IsTrace(string) bool { return false }

// ReadTraces adds to tally what each trace meets.
func ReadTraces(context.Context, []string, []*criteria.Plan, *Tally) []ir.Problem {
	return []ir.Problem{{Message: "traces cannot be read yet"}}
}
