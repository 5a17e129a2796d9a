// Package direct names a variable that reaches lib's facts from a third package.
package direct

import (
	"math/bits"

	"example.com/vet/inner"
	"example.com/vet/lib"
)

func globals() {
	var a [4]int
	inner.Shared, inner.Other = 3, 3
	lib.Bump()
	_ = a[inner.Other]
	_ = a[inner.Shared] // want "index"
}

func library(x uint16) {
	var a [17]int
	_ = a[bits.OnesCount16(x)]
	_ = a[bits.LeadingZeros16(x)]
	_ = a[bits.OnesCount32(uint32(x)<<8|255)] // want "index"
}

func Second(s []int) int { // want Second:"digest"
	if len(s) > 0 {
		return s[1] // want `index fails: .*; witness: Second\(\[\]int\{0\}\)`
	}
	return 0
}
