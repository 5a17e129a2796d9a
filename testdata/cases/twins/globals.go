package twins

import (
	"os"

	"github.com/facet-analysis/facet/testdata/lastwords"
)

var (
	fixed     = []int{0, 1}
	assigned  = []int{0, 1}
	handedOut = []int{0, 1}
	appended  = []int{0, 1}
	viaHelper = []int{0, 1}
	shared    = []int{0, 1}
	sharing   = shared
	nested    = []Box{{&Pair{A: 1}}}
	sparse    = [3]int{0: 1, 2: 1}
)

func Fixed(t *[2]int) int {
	return t[fixed[1]] // proved
}

func Assign(s []int) { assigned = s }

func Assigned() int {
	return assigned[1] // unsafe
}

func HandOut() []int { return handedOut }

func HandedOutLength() int {
	return handedOut[1] // proved
}

func HandedOutContents(t *[2]int) int {
	return t[handedOut[1]] // unsafe
}

func AppendedTo(t *[2]int) int {
	_ = append(appended[:1], 9)
	return t[appended[1]] // unsafe
}

func spoil(s []int) {
	for i := range s {
		s[i] = 9
	}
}

func ViaHelper(t *[2]int) int {
	spoil(viaHelper)
	return t[viaHelper[1]] // unsafe
}

func ViaOtherGlobal(t *[2]int) int {
	spoil(sharing)
	return t[shared[1]] // unsafe
}

func ViaCopiedStruct(t *[2]int) int {
	for _, box := range nested {
		box.Pair.A = 9
	}
	return t[nested[0].Pair.A] // unsafe
}

func ZeroInGap(t *[2]int) int {
	return t[sparse[1]-1] // unsafe
}

var always, sometimes, filled []int

func init() {
	always = make([]int, 4)
	if len(os.Args) > 1000 {
		sometimes = make([]int, 4)
		filled = make([]int, 4)
	}
}

func Always() int {
	return always[3] // proved
}

func Sometimes() int {
	return sometimes[3] // unsafe
}

// A store through a global is no store to it.
func Fill() {
	filled[3] = 1 // unsafe
}

// AtStart holds the failures that happened while the package was initialised.
var AtStart []error

func keep(caught func() error) {
	if recover() != nil {
		AtStart = append(AtStart, caught())
	}
}

// Generic code calls this method on a value of its own, before any is put in an interface.
type lent struct{}

func (lent) Read() int {
	defer keep(whereFailed)
	return afterLending[1] // unsafe
}

var _ = lastwords.OfZero[lent]()

var afterLending = make([]int, 2)

type reader interface{ read() int }

type early struct{}

func (early) read() int {
	defer keep(whereFailed)
	return late[1] // unsafe
}

// The interface hides from the compiler that first needs late.
var first = reader(early{}).read()

var late = make([]int, len("ab"))

var second []int

func init() { readSecond() }

func init() { second = make([]int, 2) }

func readSecond() int {
	defer keep(whereFailed)
	return second[1] // unsafe
}

var third []int

func init() {
	defer keep(whereFailed)
	lastwords.Say(len(os.Args) > 0, readThird)
}

func init() { third = make([]int, 2) }

func readThird() {
	_ = third[1] // unsafe
}

const colourNames = "redgreenblue"

var (
	colourStarts   = [...]uint8{0, 3, 8, 12}
	shuffledStarts = [...]uint8{0, 8, 3, 12}
	patchedStarts  = [...]uint8{0, 3, 8, 12}
	gappedStarts   = [4]uint8{0, 3, 3: 12}
)

func init() { patchedStarts[1] = 9 }

func Colour(i uint8) string {
	if i >= 3 {
		return ""
	}
	return colourNames[colourStarts[i]:colourStarts[i+1]] // proved
}

func ColourBackwards(i uint8) string {
	return colourNames[colourStarts[(i+1)%4]:colourStarts[i%4]] // unsafe
}

func ColourShuffled(i uint8) string {
	if i >= 3 {
		return ""
	}
	return colourNames[shuffledStarts[i]:shuffledStarts[i+1]] // unsafe
}

func ColourPatched(i uint8) string {
	if i >= 3 {
		return ""
	}
	return colourNames[patchedStarts[i]:patchedStarts[i+1]] // unsafe
}

func ColourGapped(i uint8) string {
	if i >= 3 {
		return ""
	}
	return colourNames[gappedStarts[i]:gappedStarts[i+1]] // unsafe
}
