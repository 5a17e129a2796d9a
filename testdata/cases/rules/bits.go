package rules

// Mask keeps the low bits, also of a negative number.
func Mask(a *[8]int, i int) {
	a[i&7] = 0 // proved
}

// MaskTooWide reaches 8.
func MaskTooWide(a *[8]int, i int) {
	a[i&8] = 0 // unsafe
}

// MaskByLength is at most the mask.
func MaskByLength(a []int, i int) {
	if len(a) > 0 {
		a[i&(len(a)-1)] = 0 // proved
	}
}

// MaskByEmptyLength masks with -1.
func MaskByEmptyLength(a []int, i int) {
	if len(a) >= 0 {
		a[i&(len(a)-1)] = 0 // unsafe
	}
}

// MaskClears rounds down to a multiple.
func MaskClears(a []int, i int) {
	if 0 <= i && i < len(a)&^3 {
		a[i|3] = 0 // unknown
	}
}

// MaskClearsTooFew rounds only to pairs.
func MaskClearsTooFew(a []int, i int) {
	if 0 <= i && i < len(a)&^1 {
		a[i|3] = 0 // unsafe
	}
}

// MaskOfHighBits rounds an unsigned number down.
func MaskOfHighBits(u uint64) {
	r := u &^ 7
	//facet:assert r <= u && u <= r+7 // proved
	_ = r
}

// MaskOfMiddleBits clears the top bit too.
func MaskOfMiddleBits(u uint64) {
	r := u & (1<<63 - 8)
	//facet:assert r <= u && u <= r+7 // unsafe
	_ = r
}

// MaskOfAll changes nothing.
func MaskOfAll(b uint8) {
	r := int(b) & 255
	//facet:assert r == b // proved
	_ = r
}

// MaskOfAllSigned drops the sign.
func MaskOfAllSigned(b int8) {
	r := int(b) & 255
	//facet:assert r == b // unsafe
	_ = r
}

// OrDisjoint adds.
func OrDisjoint(hi, lo uint8) {
	r := int(hi)<<8 | int(lo)
	//facet:assert r == 256*hi+lo // proved
	_ = r
}

// OrOverlapping shares a bit.
func OrOverlapping(hi, lo uint8) {
	r := int(hi)<<7 | int(lo)
	//facet:assert r == 128*hi+lo // unsafe
	_ = r
}

// OrWithinWidth sets no higher bit.
func OrWithinWidth(a *[16]int, x, y uint) {
	if x < 16 && y < 16 {
		a[x|y] = 0 // proved
	}
}

// OrAboveBoth has 8|7 == 15.
func OrAboveBoth(a *[15]int, x, y uint) {
	if x < 15 && y < 15 {
		a[x|y] = 0 // unsafe
	}
}

// OrGrows is at least its operand.
func OrGrows(x, y int) {
	if y >= 0 {
		r := x | y
		//facet:assert r >= x // proved
		_ = r
	}
}

// OrWithNegative sets the sign.
func OrWithNegative(x, y int) {
	if y >= -1 {
		r := x | y
		//facet:assert r >= x // unsafe
		_ = r
	}
}

// XorWithinWidth sets no higher bit.
func XorWithinWidth(a *[16]int, x, y int) {
	if 0 <= x && x < 16 && 0 <= y && y < 16 {
		a[x^y] = 0 // proved
	}
}

// XorWithNegative sets all of them.
func XorWithNegative(a *[16]int, x, y int) {
	if 0 <= x && x < 16 && -1 <= y && y < 16 {
		a[x^y] = 0 // unsafe
	}
}

// XorMirrors subtracts from all ones.
func XorMirrors(b uint8) {
	r := (b & 7) ^ 7
	low := b & 7
	//facet:assert r+low == 7 // proved
	_, _ = r, low
}

// XorMirrorsPart leaves a bit alone.
func XorMirrorsPart(b uint8) {
	r := (b & 15) ^ 7
	low := b & 15
	//facet:assert r+low == 7 // unsafe
	_, _ = r, low
}

// Complement is -i-1.
func Complement(a []int, i int) {
	if i < 0 && -len(a) <= i {
		a[^i] = 0 // proved
	}
}

// ComplementOfZero is -1.
func ComplementOfZero(a []int, i int) {
	if i <= 0 && -len(a) <= i {
		a[^i] = 0 // unsafe
	}
}

// ShiftRight divides.
func ShiftRight(a *[16]int, b uint8) {
	a[b>>4] = 0 // proved
}

// ShiftRightSigned keeps the sign.
func ShiftRightSigned(a *[16]int, b int8) {
	a[b>>4] = 0 // unsafe
}

// ShiftRightFar leaves the top bits.
func ShiftRightFar(a *[16]int, u uint64) {
	a[u>>60] = 0 // proved
}

// ShiftRightNotFar leaves five.
func ShiftRightNotFar(a *[16]int, u uint64) {
	a[u>>59] = 0 // unsafe
}

// ShiftRightByVariable at least halves.
func ShiftRightByVariable(a []int, n uint) {
	if len(a) > 0 && n >= 1 {
		a[len(a)>>n] = 0 // proved
	}
}

// ShiftRightByNothing may not shift.
func ShiftRightByNothing(a []int, n uint) {
	if len(a) > 0 {
		a[len(a)>>n] = 0 // unsafe
	}
}

// ShiftLeft multiplies.
func ShiftLeft(a []int, i int) {
	if 0 <= i && i < len(a)/4 {
		a[i<<2+3] = 0 // proved
	}
}

// ShiftLeftOverflows loses the high bits of i in its guard.
func ShiftLeftOverflows(a []int, i int) {
	if 0 <= i && i<<2 < len(a)-3 {
		a[i<<2+3] = 0 // unsafe
	}
}

// ShiftLeftByVariable is positive.
func ShiftLeftByVariable(n uint) {
	if n < 63 {
		r := int64(1) << n
		//facet:assert r >= 1 // proved
		_ = r
	}
}

// ShiftLeftIntoSign reaches the sign.
func ShiftLeftIntoSign(n uint) {
	if n < 64 {
		r := int64(1) << n
		//facet:assert r >= 1 // unsafe
		_ = r
	}
}

// ShiftLeftInWidth keeps its bit.
func ShiftLeftInWidth(n uint) {
	if n < 8 {
		r := uint8(1) << n
		//facet:assert r != 0 // proved
		_ = r
	}
}

// ShiftLeftOut shifts it out.
func ShiftLeftOut(n uint) {
	if n >= 7 {
		r := uint8(1) << n
		//facet:assert r != 0 // unsafe
		_ = r
	}
}

// ShiftAndMask puts a number together again.
func ShiftAndMask(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i>>3<<3+i&7] = 0 // proved
	}
}

// ShiftAndWiderMask counts a bit twice.
func ShiftAndWiderMask(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i>>3<<3+i&15] = 0 // unsafe
	}
}

// Aligned clears low bits, which never makes a number greater.
func Aligned(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i&^3] = 0 // proved
	}
}

// AlignedUp adds first.
func AlignedUp(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[(i+3)&^3] = 0 // unsafe
	}
}
