package slice

// This file lists library functions that do less than their code lets on: they
// use pools, locks or assembly, but the caller can see nothing of that.

import (
	"regexp"

	"github.com/facet-analysis/facet/internal/ir"
	"github.com/facet-analysis/facet/internal/pdg"
)

var formatMethods = []string{"Error", "String", "GoString", "Format"}

var library = []struct {
	names *regexp.Regexp
	pdg.Routine
}{
	{regexp.MustCompile(`^(fmt|log)\.Print(f|ln)?$`), pdg.Routine{Prints: true, Calls: formatMethods}},
	{regexp.MustCompile(`^fmt\.(Sprint(f|ln)?|Errorf)$`), pdg.Routine{Calls: formatMethods}},
	{regexp.MustCompile(`^(math|math/bits|math/cmplx|unicode|strings|cmp)\.[A-Z]\w*$`), pdg.Routine{}},
	{regexp.MustCompile(`^strconv\.(Itoa|Atoi|Format\w+|Parse\w+|Quote\w*|Unquote)$|^errors\.New$`), pdg.Routine{}},
	{regexp.MustCompile(`^(bytes|slices)\.(Equal|Compare|Contains|(Last)?Index(Byte)?|HasPrefix|HasSuffix|Count)$`), pdg.Routine{}},
	{regexp.MustCompile(`^sort\.(Ints|Strings|Float64s)$|^slices\.(Sort|Reverse)$`), pdg.Routine{WritesArgs: true}},
}

func knownRoutine(f *ir.Func) (pdg.Routine, bool) {
	for _, param := range f.Params {
		if param.Type.Kind == ir.Function {
			return pdg.Routine{}, false
		}
	}
	for _, entry := range library {
		if entry.names.MatchString(f.Name) {
			return entry.Routine, true
		}
	}
	return pdg.Routine{}, false
}
