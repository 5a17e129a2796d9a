package rules

// Made has the length asked for.
func Made(n int) {
	if a := make([]int, n); n > 0 {
		a[n-1] = 0 // proved
	}
}

// MadeEmpty has only the capacity.
func MadeEmpty(n int) {
	if a := make([]int, 0, n); n > 0 {
		a[n-1] = 0 // unsafe
	}
}

// MadeCapacity can be sliced that far.
func MadeCapacity(n, c int) {
	a := make([]int, n, c)
	_ = a[:c] // proved
}

// MadeCapacityPassed goes one further.
func MadeCapacityPassed(n, c int) {
	a := make([]int, n, c)
	_ = a[:c+1] // unsafe
}

// Sliced has the difference as its length.
func Sliced(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i:][0] = 0 // proved
	}
}

// SlicedAtEnd is empty.
func SlicedAtEnd(a []int, i int) {
	if 0 <= i && i <= len(a) {
		a[i:][0] = 0 // unsafe
	}
}

// SlicedCapacity keeps what lies behind.
func SlicedCapacity(a []int) {
	if cap(a) >= 4 {
		_ = a[1:2][:3] // proved
	}
}

// SlicedCapacityCut gives it up.
func SlicedCapacityCut(a []int) {
	if cap(a) >= 4 {
		_ = a[1:2:3][:3] // unsafe
	}
}

// LengthWithinCapacity slices by the length.
func LengthWithinCapacity(a []int) {
	_ = a[len(a):cap(a)] // proved
}

// CapacityWithinLength slices from the capacity.
func CapacityWithinLength(a []int) {
	_ = a[cap(a):] // unsafe
}

// Appended is longer.
func Appended(a, b []int) {
	if c := append(a, b...); len(b) > 0 {
		c[len(a)] = 0 // proved
	}
}

// AppendedNothing may not be.
func AppendedNothing(a, b []int) {
	if c := append(a, b...); len(a) > 0 {
		c[len(a)] = 0 // unsafe
	}
}

// AppendKeepsCapacity never has less.
func AppendKeepsCapacity(a []int) {
	b := append(a, 1)
	_ = b[:cap(a)] // proved
}

// AppendGrowsCapacity need not have more.
func AppendGrowsCapacity(a []int) {
	b := append(a, 1)
	_ = b[:cap(a)+1] // unsafe
}

// Copied counts no more than either length.
func Copied(a, b []int) {
	n := copy(a, b)
	_, _ = a[n:], b[n:] // proved
}

// CopiedAll may copy less than all of b.
func CopiedAll(a, b []int) {
	n := copy(a, b)
	_, _ = n, a[len(b):] // unsafe
}

// Joined adds lengths.
func Joined(s, t string) {
	if t != "" {
		_ = (s + t)[len(s)] // proved
	}
}

// JoinedToOther knows only that t differs from a text.
func JoinedToOther(s, t string) {
	if t != "x" {
		_ = (s + t)[len(s)] // unsafe
	}
}

// EqualStrings have one length.
func EqualStrings(s, t string) {
	if s == t {
		_ = s[len(t):] // proved
	}
}

// OrderedStrings need not.
func OrderedStrings(s, t string) {
	if s >= t {
		_ = s[len(t):] // unsafe
	}
}

// UnequalLengths differ.
func UnequalLengths(s, t string) {
	if len(s) != len(t) {
		//facet:assert len(s) != len(t) // proved
	}
}

// UnequalStrings may be equally long.
func UnequalStrings(s, t string) {
	if s != t {
		//facet:assert len(s) != len(t) // unsafe
	}
}

// Bytes are as many as the string has.
func Bytes(s string) {
	_ = []byte(s)[len(s):] // proved
}

// Runes may be fewer.
func Runes(s string) {
	_ = []rune(s)[len(s):] // unsafe
}

// RunesOfNonEmpty has one for every four bytes.
func RunesOfNonEmpty(s string) {
	if len(s) > 4 {
		_ = []rune(s)[1] // proved
	}
}

// RunesOfFourBytes may be one.
func RunesOfFourBytes(s string) {
	if len(s) > 3 {
		_ = []rune(s)[1] // unsafe
	}
}

// EncodedRunes take a byte each at least.
func EncodedRunes(r []rune) {
	_ = string(r)[len(r):] // proved
}

// EncodedRunesFit may take more.
func EncodedRunesFit(r []rune) {
	_ = r[len(string(r)):] // unsafe
}

// EncodedRune takes at most four bytes.
func EncodedRune(a *[4]byte, r rune) {
	_ = a[:len(string(r))] // proved
}

// EncodedRuneInThree may take four.
func EncodedRuneInThree(a *[3]byte, r rune) {
	_ = a[:len(string(r))] // unsafe
}

// RangeOverString stays inside.
func RangeOverString(s string) {
	for i := range s {
		_ = s[i] // proved
	}
}

// RangeOverStringNext may be at the last byte.
func RangeOverStringNext(s string) {
	for i := range s {
		_ = s[i+1] // unsafe
	}
}

// DecodedRune is a code point.
func DecodedRune(a *[0x110000]bool, s string) {
	for _, r := range s {
		a[r] = true // proved
	}
}

// DecodedRuneGreatest may be U+10FFFF.
func DecodedRuneGreatest(a *[0x10ffff]bool, s string) {
	for _, r := range s {
		a[r] = true // unsafe
	}
}

// NilIsEmpty has no length.
func NilIsEmpty(a []int) {
	if a == nil {
		//facet:assert len(a) == 0 // proved
	}
}

// NonNilMayBeEmpty need have none either.
func NonNilMayBeEmpty(a []int) {
	if a != nil {
		//facet:assert len(a) > 0 // unsafe
	}
}

// TextBytes lie between the least and the greatest.
func TextBytes(a *[10]int, u uint) {
	a["0369"[u%4]-'0'] = 0 // proved
}

// TextBytesStray has a colon.
func TextBytesStray(a *[10]int, u uint) {
	a["036:"[u%4]-'0'] = 0 // unsafe
}

// LengthsAdd cannot overflow, since the elements take memory.
func LengthsAdd(a, b []int) {
	n := int64(len(a)) + int64(len(b))
	//facet:assert n >= 0 // proved
	_ = n
}

// LengthsOfNothingAdd can.
func LengthsOfNothingAdd(a, b []struct{}) {
	n := int64(len(a)) + int64(len(b))
	//facet:assert n >= 0 // unsafe
	_ = n
}

// MapLength is read once.
func MapLength(m map[int]int) {
	n := len(m)
	m[n] = 0
	k := n
	//facet:assert k == n && n >= 0 // proved
	_ = k
}

// MapLengthChanges is read again after a store.
func MapLengthChanges(m map[int]int) {
	n := len(m)
	m[n] = 0
	k := len(m)
	//facet:assert k == n && n >= 0 // unsafe
	_ = k
}

// StoredCondition is remembered in a variable.
func StoredCondition(a []int, i int) {
	ok := 0 <= i && i < len(a)
	if ok {
		a[i] = 0 // proved
	}
}

// StoredEitherCondition holds only one half.
func StoredEitherCondition(a []int, i int) {
	ok := 0 <= i || i < len(a)
	if ok {
		a[i] = 0 // unsafe
	}
}

// EqualConditions are true together.
func EqualConditions(a []int, u uint) {
	if (u < uint(len(a))) == (len(a) > 0) && len(a) > 0 {
		a[u] = 0 // proved
	}
}

// UnequalConditions are not.
func UnequalConditions(a []int, u uint) {
	if (u < uint(len(a))) != (len(a) > 0) && len(a) > 0 {
		a[u] = 0 // unsafe
	}
}
