// Package rules has a function for each arithmetic and length rule, followed by
// its unsafe twin: the nearest program for which the rule must not fire.
package rules

// RemBelowDivisor indexes by a remainder.
func RemBelowDivisor(a []int, i int) {
	if i >= 0 && len(a) > 0 {
		a[i%len(a)] = 0 // proved
	}
}

// RemOfNegative takes the sign of i.
func RemOfNegative(a []int, i int) {
	if len(a) > 0 {
		a[i%len(a)] = 0 // unsafe
	}
}

// RemUnsigned needs no guard on the dividend.
func RemUnsigned(a *[10]int, u uint) {
	a[u%10] = 0 // proved
}

// RemUnsignedTooWide reaches 10.
func RemUnsignedTooWide(a *[10]int, u uint) {
	a[u%11] = 0 // unsafe
}

// RemNegativeDivisor ignores the divisor's sign.
func RemNegativeDivisor(a *[10]int, i int) {
	if i >= 0 {
		a[i%-10] = 0 // proved
	}
}

// RemBothNegative is negative all the same.
func RemBothNegative(a *[10]int, i int) {
	if i <= 0 {
		a[i%-10] = 0 // unsafe
	}
}

// RemAtMostDividend is no more than i.
func RemAtMostDividend(a []int, i, d int) {
	if 0 <= i && i < len(a) {
		a[i%d] = 0 // proved
	}
}

// RemEqualsDividend leaves len(a) alone when d is greater.
func RemEqualsDividend(a []int, i, d int) {
	if 0 <= i && i <= len(a) {
		a[i%d] = 0 // unsafe
	}
}

// RemOfLess leaves a smaller dividend alone.
func RemOfLess(i, d int) {
	if 0 <= i && i < d {
		r := i % d
		//facet:assert r == i // proved
		_ = r
	}
}

// RemOfEqual gives 0 for i == d.
func RemOfEqual(i, d int) {
	if 0 <= i && i <= d {
		r := i % d
		//facet:assert r == i // unsafe
		_ = r
	}
}

// RemKeepsParity is congruent to the dividend.
func RemKeepsParity(i int) {
	if i%2 == 0 {
		r := i % 6
		//facet:assert r != 5 // proved
		_ = r
	}
}

// RemLosesParity has an odd divisor.
func RemLosesParity(i int) {
	if i%2 == 0 {
		r := i % 7
		//facet:assert r != 5 // unsafe
		_ = r
	}
}

// RemFolded lifts a negative remainder.
func RemFolded(a *[7]int, i int) {
	a[(i%7+7)%7] = 0 // proved
}

// RemFoldedShort lifts -6 only to -1.
func RemFoldedShort(a *[7]int, i int) {
	a[(i%7+5)%7] = 0 // unsafe
}

// Half is below a positive length.
func Half(a []int) {
	if len(a) > 0 {
		a[len(a)/2] = 0 // proved
	}
}

// HalfOfEmpty has no element.
func HalfOfEmpty(a []int) {
	if len(a) >= 0 {
		a[len(a)/2] = 0 // unsafe
	}
}

// DivTruncates rounds -1/2 up to 0.
func DivTruncates(a *[4]int, i int) {
	if -1 <= i && i < 8 {
		a[i/2] = 0 // proved
	}
}

// ShiftRoundsDown leaves -1 as it is.
func ShiftRoundsDown(a *[4]int, i int) {
	if -1 <= i && i < 8 {
		a[i>>1] = 0 // unsafe
	}
}

// DivByVariable never grows.
func DivByVariable(a []int, i, d int) {
	if 0 <= i && i < len(a) && d > 0 {
		a[i/d] = 0 // proved
	}
}

// DivByNegative changes the sign.
func DivByNegative(a []int, i, d int) {
	if 0 <= i && i < len(a) && d != 0 {
		a[i/d] = 0 // unsafe
	}
}

// DivNegatives gives a quotient that is not negative.
func DivNegatives(x, d int8) {
	if -128 < x && x < 0 && d < 0 {
		q := x / d
		//facet:assert q >= 0 // proved
		_ = q
	}
}

// DivOverflows has -128 / -1 == -128.
func DivOverflows(x, d int8) {
	if x < 0 && d < 0 {
		q := x / d
		//facet:assert q >= 0 // unsafe
		_ = q
	}
}

// RoundedDown knows that n/d*d is at most n.
func RoundedDown(a []int, d int) {
	if d > 0 {
		_ = a[:len(a)/d*d] // proved
	}
}

// RoundedByAnother multiplies by something else.
func RoundedByAnother(a []int, d, e int) {
	if d > 0 && e > 0 {
		_ = a[:len(a)/d*e] // unsafe
	}
}

// QuotientAndRemainder puts a number together again.
func QuotientAndRemainder(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i/8*8+i%8] = 0 // proved
	}
}

// QuotientAndOtherRemainder overshoots at 8.
func QuotientAndOtherRemainder(a []int, i int) {
	if 0 <= i && i < len(a) {
		a[i/8*8+i%9] = 0 // unsafe
	}
}

// CeilingDivision makes a word for every 8 bits.
func CeilingDivision(n, i int) {
	if 0 <= i && i < n && n < 1000 {
		words := make([]byte, (n+7)/8)
		words[i/8] = 0 // proved
	}
}

// CeilingDivisionShort has no word for one bit.
func CeilingDivisionShort(n, i int) {
	if 0 <= i && i < n && n < 1000 {
		words := make([]byte, (n+6)/8)
		words[i/8] = 0 // unsafe
	}
}

// EvenLength steps in pairs.
func EvenLength(a []int) {
	if len(a)%2 == 0 {
		for i := 0; i < len(a); i += 2 {
			a[i+1] = 0 // proved
		}
	}
}

// EvenLengthOddStart is out of step.
func EvenLengthOddStart(a []int) {
	if len(a)%2 == 0 {
		for i := 1; i < len(a); i += 2 {
			a[i+1] = 0 // unsafe
		}
	}
}
