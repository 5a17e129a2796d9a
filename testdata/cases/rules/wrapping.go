package rules

// NextIndex cannot overflow below a length.
func NextIndex(a []int, i int) {
	if 0 <= i && i < len(a)-1 {
		a[i+1] = 0 // proved
	}
}

// NextIndexOverflows passes its guard with the greatest int.
func NextIndexOverflows(a []int, i int) {
	if 0 <= i && i+1 < len(a) {
		a[i+1] = 0 // unsafe
	}
}

// GuardAfterSum sees afterwards that nothing wrapped.
func GuardAfterSum(a []int, i int) {
	if j := i + 1; i >= 0 && j >= 0 && j < len(a) {
		a[i] = 0 // proved
	}
}

// GuardAfterSumOneSided does not.
func GuardAfterSumOneSided(a []int, i int) {
	if j := i + 1; i >= 0 && j < len(a) {
		a[i] = 0 // unsafe
	}
}

// UnsignedCompare tests both ends at once.
func UnsignedCompare(a []int, i int) {
	if uint(i) < uint(len(a)) {
		a[i] = 0 // proved
	}
}

// UnsignedCompareNarrow tests only the low bits.
func UnsignedCompareNarrow(a []int, i int) {
	if uint16(i) < uint16(len(a)) {
		a[i] = 0 // unsafe
	}
}

// UnsignedRange tests for a digit.
func UnsignedRange(a *[10]int, c byte) {
	if c-'0' <= 9 {
		a[int(c)-'0'] = 0 // proved
	}
}

// SignedRange lets smaller bytes through.
func SignedRange(a *[10]int, c int8) {
	if c-'0' <= 9 {
		a[int(c)-'0'] = 0 // unsafe
	}
}

// Midpoint halves an unsigned sum, which cannot overflow.
func Midpoint(lo, hi int) {
	if 0 <= lo && lo < hi {
		mid := int(uint(lo+hi) >> 1)
		//facet:assert lo <= mid && mid < hi // proved
		_ = mid
	}
}

// MidpointOverflows halves a signed one.
func MidpointOverflows(lo, hi int) {
	if 0 <= lo && lo < hi {
		mid := (lo + hi) >> 1
		//facet:assert lo <= mid && mid < hi // unsafe
		_ = mid
	}
}

// MidpointByDifference cannot overflow from 0 up.
func MidpointByDifference(lo, hi int) {
	if 0 <= lo && lo < hi {
		mid := lo + (hi-lo)/2
		//facet:assert lo <= mid && mid < hi // proved
		_ = mid
	}
}

// MidpointOfNegative overflows in the difference.
func MidpointOfNegative(lo, hi int) {
	if lo < hi {
		mid := lo + (hi-lo)/2
		//facet:assert lo <= mid && mid < hi // unsafe
		_ = mid
	}
}

// ThereAndBack wraps twice.
func ThereAndBack(x int8) {
	r := x + 1 - 1
	//facet:assert r == x // proved
	_ = r
}

// ThereAndBackWider widens in between.
func ThereAndBackWider(x int8) {
	r := int16(x+1) - 1
	//facet:assert r == x // unsafe
	_ = r
}

// AddAllOnes subtracts one.
func AddAllOnes(u uint64) {
	if u > 0 {
		r := u + ^uint64(0)
		//facet:assert r == u-1 // proved
		_ = r
	}
}

// AddAllOnesToZero does not wrap.
func AddAllOnesToZero(u uint64) {
	if u < 9 {
		r := u + ^uint64(0)
		//facet:assert r == u-1 // unsafe
		_ = r
	}
}

// Narrowed keeps a value that fits.
func Narrowed(x int) {
	if 0 <= x && x < 256 {
		r := uint8(x)
		//facet:assert r == x // proved
		_ = r
	}
}

// NarrowedTooFar turns 256 into 0.
func NarrowedTooFar(x int) {
	if 0 <= x && x <= 256 {
		r := uint8(x)
		//facet:assert r == x // unsafe
		_ = r
	}
}

// Widened takes a byte as an index.
func Widened(a *[256]int, x int) {
	a[int(uint8(x))] = 0 // proved
}

// WidenedWithSign extends the sign first.
func WidenedWithSign(a *[256]int, x int) {
	a[int(uint16(int8(x)))] = 0 // unsafe
}

// Absolute negates all but the least.
func Absolute(x int32) {
	if x < 0 && x != -1<<31 {
		x = -x
		//facet:assert x > 0 // proved
	}
}

// AbsoluteOfLeast stays negative.
func AbsoluteOfLeast(x int32) {
	if x < 0 {
		x = -x
		//facet:assert x > 0 // unsafe
	}
}

// WrappedStride stays a multiple of 4 as it wraps.
func WrappedStride(x uint8) {
	r := x * 4
	//facet:assert r%4 == 0 // proved
	_ = r
}

// WrappedOddStride does not stay a multiple of 3.
func WrappedOddStride(x uint8) {
	r := x * 3
	//facet:assert r%3 == 0 // unsafe
	_ = r
}

// Product stays inside a grid.
func Product(a *[100]int, x, y int) {
	if 0 <= x && x < 10 && 0 <= y && y <= 11 {
		a[x*y] = 0 // proved
	}
}

// ProductOfNegatives has no lower bounds.
func ProductOfNegatives(a *[100]int, x, y int) {
	if x < 10 && y <= 11 {
		a[x*y] = 0 // unsafe
	}
}

// ProductGrows is at least one factor.
func ProductGrows(x, y int16) {
	if x >= 0 && y >= 1 {
		r := int64(x) * int64(y)
		//facet:assert r >= x // proved
		_ = r
	}
}

// ProductWraps is taken in 16 bits.
func ProductWraps(x, y int16) {
	if x >= 0 && y >= 1 {
		r := x * y
		//facet:assert r >= x // unsafe
		_ = r
	}
}

// Clamped uses min and max.
func Clamped(a []int, i int) {
	if len(a) > 0 {
		a[max(0, min(i, len(a)-1))] = 0 // proved
	}
}

// ClampedAbove has only min.
func ClampedAbove(a []int, i int) {
	if len(a) > 0 {
		a[min(i, len(a)-1)] = 0 // unsafe
	}
}

// Shorter is within both.
func Shorter(a, b []int) {
	for i := range min(len(a), len(b)) {
		a[i] = b[i] // proved
	}
}

// Longer is within one.
func Longer(a, b []int) {
	for i := range max(len(a), len(b)) {
		a[i] = b[i] // unsafe
	}
}
